import { formatBitRate, formatBits, formatDuration } from '@rondocast/model';
import type { SmoothingOptions } from '@rondocast/multiplex';
import { counted } from '@rondocast/presentation/numbers';
import { stepTable } from '@rondocast/presentation/text/steps';
import { Option } from 'commander';
import type { Register } from '../../context.js';
import { examples } from '../../flags/examples.js';
import { count, duration, positive, size } from '../../flags/values.js';
import { addReadFlags, chooseVideo, type ReadFlags, VIDEO_ARGUMENT } from '../../flags/video.js';
import { addOutputFlags, type OutputFlags, present } from '../../output/present.js';
import { fields } from '@rondocast/presentation/text/table';

interface Flags extends ReadFlags, OutputFlags, Pick<SmoothingOptions, 'method' | 'wait' | 'steps'> {
  buffer?: number;
  group?: number;
}

export const smooth: Register = (program) => {
  const command = program
    .command('smooth')
    .description("send a variable-rate video ahead into a viewer's buffer, at a few steady rates")
    .argument('[video]', VIDEO_ARGUMENT)
    .addHelpText(
      'after',
      examples(
        'rondo smooth film.mp4 --buffer 4MB --wait 2s',
        'rondo smooth film.mp4 --method pcrtt --steps 8',
      ),
    )
    .optionsGroup('Smoothing:')
    .addOption(
      new Option('--method <method>', 'how the rates are chosen')
        .choices(['optimal', 'pcbr', 'pcrtt', 'gop'])
        .default('optimal'),
    )
    .option('--buffer <size>', "the viewer's buffer, such as 4MB", size)
    .option(
      '--wait <duration>',
      'longest wait before play; optimal uses all of it, by default none',
      duration,
    )
    .option('--steps <k>', 'for pcrtt: the least buffer with this many rates', positive(count))
    .option(
      '--group <frames>',
      'for gop: the length of a group (default: from key frame to key frame)',
      positive(count),
    );
  addOutputFlags(addReadFlags(command), { csv: true, charts: true });

  command.action(async (path: string | undefined, flags: Flags) => {
    const smoothing = await import('@rondocast/multiplex');
    const { video, label } = await chooseVideo(path, flags);
    const { method, buffer: bufferBits, wait, steps, group: groupFrames } = flags;
    const schedule = smoothing.smooth(video, { method, bufferBits, wait, steps, groupFrames });
    const fps = video.frames?.fps ?? 1;
    const preload = schedule.preloadBits > 0 ? `, to preload ${formatBits(schedule.preloadBits)}` : '';
    await present(flags, {
      json: { method, fps, ...schedule },
      rows: () => schedule.steps,
      charts: ({ traceChart }) => {
        const sent = { name: 'rate sent', steps: schedule.steps, firstFrame: -schedule.delayFrames };
        return [
          traceChart(video, { title: 'Bit rate, as played and as sent', subtitle: label, envelopes: [sent] }),
        ];
      },
      text: () => [
        ...fields({
          Video: label,
          Schedule: `${counted(schedule.steps.length, 'step')}, ${method}`,
          'Peak rate': formatBitRate(schedule.peakBitsPerSecond),
          Wait: `${formatDuration(schedule.delayFrames / fps)}${preload}`,
          'Buffer used': formatBits(schedule.bufferBits),
        }),
        ...stepTable(schedule.steps, fps),
      ],
    });
  });
};
