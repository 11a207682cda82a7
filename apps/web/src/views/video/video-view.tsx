import { traceChart } from '@rondocast/charts';
import { formatBitRate, formatBits, formatDuration } from '@rondocast/model';
import { sentence } from '@rondocast/presentation/labels';
import { countedWithCommas, percent } from '@rondocast/presentation/numbers';
import type { Cuts } from '@rondocast/presentation/schedule/cuts';
import { commandLine } from '@rondocast/presentation/shell';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { ChartView, SaveChart } from '../../parts/chart.js';
import { ChoiceField, Group, QuantityField } from '../../parts/fields.js';
import { VideoGroup } from '../../parts/groups.js';
import { Card, Commands, Page, Stats } from '../../parts/page.js';
import { type Column, SaveTable, Table } from '../../parts/table.js';
import { flagsOf } from '../../state/flags.js';
import type { ViewProps } from '../../state/inputs.js';
import { read } from '../../state/quantities.js';
import type { SettingValues } from '../../state/settings.js';
import { useJob } from '../../work/use-job.js';

const DEFAULTS = { steps: '20', wait: '60s', channels: '7' };
const CUT_PROTOCOLS = ['llbe', 'taf'];
const METHODS = [
  ['', 'exact'],
  ['greedy', 'greedy'],
] as const;

const MOST_LISTED = 12;

function lengthsOf({ ends, unfit }: Cuts): string {
  const lengths = ends
    .slice(0, MOST_LISTED)
    .map((end, index) => formatDuration(end - (index > 0 ? ends[index - 1] : 0)));
  return unfit ? sentence(unfit) : `${lengths.join(', ')}${ends.length > MOST_LISTED ? ', …' : ''}`;
}

const COLUMNS: Column<Cuts>[] = [
  { header: 'Protocol', cell: ({ protocol }) => protocol },
  {
    header: 'Peak rate',
    cell: ({ peakBitsPerSecond: peak }) => (peak === undefined ? '–' : formatBitRate(peak)),
  },
  { header: 'Wait', cell: ({ wait }) => (wait === undefined ? '–' : formatDuration(wait)) },
  { header: 'Segments', words: true, cell: lengthsOf },
];

export function VideoView({ settings: given, inputs }: ViewProps): VNode {
  const values: SettingValues = { ...DEFAULTS, ...given.values };
  const settings = { ...given, values };
  const chosen = inputs.chooseVideo({ constant: false });
  const { video, words } = chosen;
  const envelopeJob = useJob('envelope', () => {
    const method = values.method === 'greedy' ? ('greedy' as const) : undefined;
    const command = commandLine('envelope', ...words, ...flagsOf({ ...values, method }, ['steps', 'method']));
    return {
      key: chosen.key + command,
      of: chosen.key,
      command,
      input: { video, steps: read(values, 'steps') ?? 1, method },
    };
  });
  const cutsJob = useJob('cuts', () => {
    const commands = CUT_PROTOCOLS.map((name) =>
      commandLine('plan', name, ...words, ...flagsOf(values, ['channels', 'wait'])),
    );
    const input = {
      video,
      protocols: CUT_PROTOCOLS,
      wait: read(values, 'wait'),
      channels: read(values, 'channels'),
    };
    return { key: chosen.key + commands[0], of: chosen.key, commands, input };
  });
  // A result for the previous video is hidden, since it would be drawn over this one.
  const envelope = envelopeJob.outcome?.request.of === chosen.key ? envelopeJob.outcome : undefined;
  const cuts = cutsJob.outcome?.request.of === chosen.key ? cutsJob.outcome : undefined;
  const fitted = envelope?.output;
  const chart = useMemo(() => {
    const envelopes = fitted
      ? [{ name: `envelope of ${countedWithCommas(fitted.steps.length, 'step')}`, steps: fitted.steps }]
      : [];
    const strips = cuts?.output
      .filter(({ unfit }) => !unfit)
      .map(({ protocol, ends }) => ({ name: `Cuts of ${protocol}`, ends }));
    return traceChart(video, {
      title: 'Bit rate under its envelope',
      subtitle: chosen.label,
      envelopes,
      cuts: strips,
    });
  }, [chosen.key, fitted, cuts]);

  const controls = (
    <>
      <VideoGroup settings={settings} inputs={inputs} constant={false} />
      <Group title="Envelope">
        <QuantityField name="steps" settings={settings} />
        <ChoiceField
          label="Method"
          value={values.method}
          choices={METHODS}
          onChange={(method) => settings.set({ method })}
        />
      </Group>
      <Group title="Broadcast cuts">
        <QuantityField name="channels" settings={settings} />
        <QuantityField name="wait" settings={settings} />
      </Group>
    </>
  );
  const actions = (
    <>
      {fitted && <SaveTable name="envelope" records={fitted.steps} />}
      <SaveChart charts={chart} name="bit-rate" />
    </>
  );
  const { bits = new Float64Array(), fps = 0 } = video.frames ?? {};
  const peak = useMemo(() => bits.reduce((most, size) => Math.max(most, size), 0) * fps, [chosen.key]);
  const lead = 'An envelope reserves a few steps of constant bandwidth that cover every frame.';
  return (
    <Page
      title="Look inside a video"
      lead={lead}
      controls={controls}
      unfolded={Boolean(inputs.videoFile.missing)}
      activities={[envelopeJob, cutsJob]}
    >
      <section class="card verdict" aria-label="Summary">
        <Stats
          items={[
            ['Mean rate', formatBitRate(video.bitsPerSecond), countedWithCommas(bits.length, 'frame')],
            ['Peak rate', formatBitRate(peak), 'of the largest frame'],
            [
              'Reserved',
              fitted ? formatBitRate(video.bitsPerSecond + fitted.wasteBits / video.length) : '–',
              'on average',
            ],
            [
              'Waste',
              fitted ? formatBits(fitted.wasteBits) : '–',
              fitted && `${percent(fitted.overhead)} on top of the video`,
            ],
          ]}
        />
      </section>
      <Card title={chart.title} subtitle={chart.subtitle} actions={actions}>
        <ChartView chart={chart} />
      </Card>
      {cuts && (
        <Card
          title="Broadcast cuts"
          subtitle="Each segment repeats on a channel of its own: at a constant rate in llbe, and as it plays in taf. Rates are from the plans' formulas."
          stale={cutsJob.state !== 'idle' && cuts.complete}
          actions={<SaveTable name="cuts" records={cuts.output} />}
        >
          <Table label="Broadcast cuts" columns={COLUMNS} rows={cuts.output} />
        </Card>
      )}
      {(envelope ?? cuts) && (
        <Commands
          lines={[...(envelope ? [envelope.request.command] : []), ...(cuts?.request.commands ?? [])]}
        />
      )}
    </Page>
  );
}
