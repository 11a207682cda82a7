import { formatBitRate } from '@rondocast/model';
import { recommend, recommended } from '@rondocast/planner';
import { saving } from '@rondocast/presentation/numbers';
import { commandLine } from '@rondocast/presentation/shell';
import type { VNode } from 'preact';
import { ChartCard } from '../../parts/chart.js';
import { LimitsGroup, VideoGroup } from '../../parts/groups.js';
import { Commands, Page, Stats } from '../../parts/page.js';
import { flagsOf } from '../../state/flags.js';
import type { ViewProps } from '../../state/inputs.js';
import { LIMITS, read, readLimits } from '../../state/quantities.js';
import type { CompareOutput, Scenario } from '../../work/compare-jobs.js';
import { useJob } from '../../work/use-job.js';
import { DemandGroup, habitsOf } from './demand-group.js';
import { Ranking } from './ranking.js';
import { useCurves } from './use-curves.js';

const DEFAULTS = { wait: '60s', rate: '60/h' };

/** The curves that are drawn until the user picks others. The protocol that ranks first is added to them. */
const USUAL_CURVES = ['cbhd', 'swab', 'patching', 'unicast', 'llbe', 'taf'];
const USUAL_LIVE_CURVES = ['alb', 'live-tapping', 'live-fast'];

function Recommendation({
  comparison,
  complete,
  stale,
}: {
  comparison: CompareOutput;
  complete: boolean;
  stale: boolean;
}): VNode {
  const { results } = comparison;
  const best = recommended(comparison);
  return (
    <section class={stale ? 'card verdict stale' : 'card verdict'} aria-label="Recommendation">
      {best && (
        <Stats
          items={[
            [complete ? 'Best protocol' : 'Best so far', best.protocol, `of ${results.length} that fit`],
            [
              'Mean streams',
              best.meanChannels.toFixed(2),
              `the bound is ${best.lowerBoundChannels.toFixed(2)}`,
            ],
            [
              'Mean bandwidth',
              formatBitRate(best.meanBitsPerSecond),
              `${formatBitRate(best.smoothedPeakBitsPerSecond)} at peak`,
            ],
            ['Saving', saving(best.saving), 'against plain HTTP'],
          ]}
        />
      )}
      <p>
        {complete
          ? [...recommend(comparison), ...comparison.notices].join(' ')
          : 'The advice follows once every protocol has been simulated and verified.'}
      </p>
    </section>
  );
}

export function CompareView({ settings: given, inputs }: ViewProps): VNode {
  const settings = { ...given, values: { ...DEFAULTS, ...given.values } as typeof given.values };
  const { values } = settings;
  const live = values.live !== undefined;
  const readScenario = (): { scenario: Scenario; key: string; words: string[]; label: string } => {
    const { video, key, words, label } = inputs.chooseVideo();
    const flags = [...flagsOf(values, [...LIMITS, 'seed']), ...(live ? ['--live'] : [])];
    const scenario = { video, limits: readLimits(values), live, seed: read(values, 'seed') };
    return { scenario, key: JSON.stringify([key, flags]), words: [...words, ...flags], label };
  };
  const job = useJob('comparison', () => {
    const { scenario, key, words, label } = readScenario();
    const log = inputs.log.loaded;
    const habits = habitsOf(values, inputs);
    const demand = [
      ...(log
        ? ['--requests', ...log.words, ...flagsOf(values, ['title'])]
        : flagsOf(values, ['rate', 'for'])),
      ...(habits === 'typical' ? ['--habits', habits] : []),
    ];
    const input = log
      ? { ...scenario, habits, log: log.content, title: values.title }
      : { ...scenario, habits, rate: read(values, 'rate'), duration: read(values, 'for') };
    return {
      key: JSON.stringify([key, log?.key, demand]),
      input,
      label,
      command: commandLine('compare', ...words, ...demand),
    };
  });
  const { outcome } = job;
  const stale = job.state !== 'idle' && outcome?.complete === true;
  const first = outcome?.complete ? outcome.output.results.slice(0, 1).map(({ protocol }) => protocol) : [];
  const usual = [
    ...(live ? USUAL_LIVE_CURVES : USUAL_CURVES),
    ...(outcome?.request.input.live === live ? first : []),
  ];
  const plotted = [...new Set(values.curves?.split(',').filter((name) => name !== 'none') ?? usual)];
  const curves = useCurves(readScenario, plotted, outcome?.output.requestRate);

  const controls = (
    <>
      <VideoGroup settings={settings} inputs={inputs} />
      <DemandGroup settings={settings} inputs={inputs} />
      <LimitsGroup settings={settings} />
    </>
  );
  const lead = outcome
    ? `${outcome.request.label}. ${outcome.output.demandLabel}.`
    : 'Every protocol gets the same requests.';
  return (
    <Page
      title="Compare protocols"
      lead={lead}
      controls={controls}
      unfolded={Boolean(inputs.videoFile.missing ?? inputs.log.missing)}
      activities={[job, curves.activity]}
    >
      {outcome && <Recommendation comparison={outcome.output} complete={outcome.complete} stale={stale} />}
      {curves.chart && <ChartCard chart={curves.chart} name="bandwidth" stale={curves.stale} />}
      {outcome && <Ranking comparison={outcome.output} stale={stale} plotted={plotted} settings={settings} />}
      {outcome && <Commands lines={[outcome.request.command]} />}
    </Page>
  );
}
