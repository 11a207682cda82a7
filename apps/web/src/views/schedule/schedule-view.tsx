import { type Arrival, formatBitRate, formatDuration } from '@rondocast/model';
import { counted, rounded } from '@rondocast/presentation/numbers';
import { commandLine } from '@rondocast/presentation/shell';
import type { VNode } from 'preact';
import { LimitsGroup, VideoGroup } from '../../parts/groups.js';
import { Commands, Page, Stats } from '../../parts/page.js';
import { flagsOf } from '../../state/flags.js';
import type { Inputs, ViewProps } from '../../state/inputs.js';
import { LIMITS, readLimits } from '../../state/quantities.js';
import type { SettingValues } from '../../state/settings.js';
import { useJob } from '../../work/use-job.js';
import { optionFlags, optionsIn } from './options.js';
import { SchedulePlayer } from './player.js';
import { ProtocolGroup } from './protocol-group.js';
import { ViewerActions } from './viewer-actions.js';
import { Viewers } from './viewers.js';
import { formatViewings, logLines, MOST_VIEWERS, parseViewings } from './viewings.js';

/** The settings that the view opens with. Five viewers and a long wait give few enough segments to follow by eye. */
function defaultsFor({ chooseVideo }: Inputs): SettingValues {
  let length = 3600;
  try {
    length = chooseVideo().video.length;
  } catch {
    // The job reports the bad setting.
  }
  const wait = Number((length / 30).toPrecision(2));
  const viewers = [0, 0.05, 0.15, 0.25, 0.35].map((share) => Number((share * length).toPrecision(3)));
  return {
    protocol: 'ud',
    wait: wait % 60 === 0 ? `${wait / 60}min` : `${wait}s`,
    viewers: viewers.join(),
    viewer: '4',
  };
}

export function ScheduleView({ settings: given, inputs }: ViewProps): VNode {
  const values: SettingValues = { ...defaultsFor(inputs), ...given.values };
  const settings = { ...given, values };
  const forms = useJob('protocolList', () => ({ key: 'all', input: undefined })).outcome?.output ?? [];
  const job = useJob('schedule', () => {
    const { video, key, words, label } = inputs.chooseVideo();
    const arrivals = parseViewings(values.viewers);
    const viewer = Number(values.viewer) in arrivals ? Number(values.viewer) : undefined;
    const scenario = { protocol: values.protocol ?? '', options: optionsIn(values), arrivals, viewer };
    const flags = flagsOf(values, LIMITS);
    const input = { ...scenario, video, limits: readLimits(values) };
    return { key: JSON.stringify([key, scenario, flags]), input, label, words: [...words, ...flags] };
  });

  const { outcome } = job;
  const chosen =
    outcome?.output.result.protocol === values.protocol ? outcome?.output.result.options : undefined;
  const controls = (
    <>
      <ProtocolGroup settings={settings} forms={forms} chosen={chosen} />
      <LimitsGroup settings={settings} />
      <VideoGroup settings={settings} inputs={inputs} />
    </>
  );
  const page = {
    title: 'Watch a schedule',
    controls,
    unfolded: Boolean(inputs.videoFile.missing),
    activities: [job],
  };
  if (!outcome)
    return (
      <Page {...page} lead="What the server sends, channel by channel.">
        {null}
      </Page>
    );

  const { request, output } = outcome;
  const { result } = output;
  const { protocol, options, arrivals, viewer, video } = request.input;
  const add = (time: number): void => {
    // After several quick clicks the settings already have viewers that the picture lacks, so they are read there.
    const before = job.error ? arrivals : parseViewings(values.viewers);
    const added = { time, title: 0 };
    const all = [...before, added].sort((a, b) => a.time - b.time);
    if (all.length <= MOST_VIEWERS)
      settings.set({ viewers: formatViewings(all), viewer: String(all.indexOf(added)) });
  };
  const actionsAt = (time: number): VNode | undefined => {
    if (viewer === undefined || forms.find(({ name }) => name === protocol)?.live) return undefined;
    const onChange = (viewing: Arrival): void =>
      settings.set({ viewers: formatViewings(arrivals.with(viewer, viewing)) });
    return <ViewerActions {...{ viewer, time, onChange }} viewing={arrivals[viewer]} length={video.length} />;
  };
  const flags = optionFlags(
    options,
    forms.find(({ name }) => name === protocol),
  );
  const command = commandLine('simulate', protocol, ...request.words, ...flags, '--requests', '-');
  const verdict = result.faults.length > 0 ? counted(result.faults.length, 'fault') : 'No stall';
  return (
    <Page {...page} lead={`${request.label}. Click the schedule to add a viewer.`}>
      <SchedulePlayer output={output} viewer={viewer} settings={settings} onAdd={add} actionsAt={actionsAt}>
        <Viewers input={request.input} settings={settings} />
      </SchedulePlayer>
      <section class="card verdict" aria-label="The whole run">
        <Stats
          items={[
            [
              'Video sent',
              formatDuration(result.sentSeconds),
              `for ${counted(result.viewers - result.rejected, 'viewer')}; plain HTTP sends ${formatDuration(result.unicastSeconds)}`,
            ],
            [
              'Mean streams',
              result.meanChannels.toFixed(2),
              `${rounded(result.peakChannels)} at peak, ${formatBitRate(result.peakBitsPerSecond)}`,
            ],
            ['Longest wait', formatDuration(result.maxWait), `${formatDuration(result.meanWait)} on average`],
            ['Verified', verdict, `buffers up to ${formatDuration(result.maxClientBuffer)}`],
          ]}
        />
        {[...result.faults.map(({ message }) => message), ...result.notices].map((line) => (
          <p key={line}>{line}</p>
        ))}
      </section>
      <Commands lines={[`printf '%s\\n' ${logLines(arrivals).join(' ')} | ${command}`]} />
    </Page>
  );
}
