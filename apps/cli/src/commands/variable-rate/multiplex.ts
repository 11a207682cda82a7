import { formatBitRate, formatBits, formatDuration, InputError, type Plan } from '@rondocast/model';
import type { Loss, Traffic } from '@rondocast/multiplex';
import { describeOptions } from '@rondocast/presentation/labels';
import { percent } from '@rondocast/presentation/numbers';
import { Option } from 'commander';
import type { Register } from '../../context.js';
import { examples } from '../../flags/examples.js';
import { addLimitFlags, type LimitFlags, limitsOf } from '../../flags/limits.js';
import { addProtocolFlags, chooseProtocol } from '../../flags/protocol.js';
import { bitRate, count, duration, positive, size } from '../../flags/values.js';
import { addVideoFlags, chooseVideos, VIDEO_ARGUMENT, type VideoFlags } from '../../flags/video.js';
import { addOutputFlags, type OutputFlags, present } from '../../output/present.js';
import { notify } from '../../output/print.js';
import { withProgress } from '../../output/progress.js';
import { fields } from '@rondocast/presentation/text/table';

interface Flags extends VideoFlags, LimitFlags, OutputFlags {
  link: number;
  buffer?: number;
  prefetch?: number;
  smooth?: number;
  walk?: number;
  joint?: boolean;
}

function summary(plans: readonly Plan[], traffic: Traffic, { loss, estimate }: Loss, flags: Flags): string[] {
  const { link, buffer, prefetch } = flags;
  const { peakBitsPerSecond: peak, walkedPeakBitsPerSecond: walkedPeak, walked } = traffic;
  const longestWait = Math.max(...plans.map(({ guarantees }) => guarantees.wait ?? 0));
  const help = buffer
    ? `a shared buffer of ${formatBits(buffer)}`
    : prefetch
      ? `prefetching into ${formatBits(prefetch)} a channel`
      : 'no buffer';
  const seen =
    walkedPeak < peak ? `; ${formatBitRate(walkedPeak)} in the first ${formatDuration(walked)}` : '';
  return fields({
    Link: `${formatBitRate(link)} with ${help}`,
    Channels: `${traffic.channels}, for a wait of at most ${formatDuration(longestWait)}`,
    'Mean rate': formatBitRate(traffic.meanBitsPerSecond),
    'Peak rate': `${formatBitRate(peak)}${traffic.peakEstimate ? ` (an estimate, from the first ${formatDuration(walked)})` : seen}`,
    Loss: `${percent(loss)} of the bits${estimate ? ' (an estimate: the whole period was not walked)' : ''}`,
  });
}

export const multiplex: Register = (program, context) => {
  const command = program
    .command('multiplex')
    .description('broadcast several titles on one link, and measure what it loses')
    .argument('<protocol>', 'a periodic protocol from "rondo protocols"')
    .argument('[videos...]', `each is ${VIDEO_ARGUMENT}`)
    .addHelpText(
      'after',
      examples(
        'rondo multiplex taf a.mp4 b.mp4 c.mp4 --link 38Mb/s --channels 7 --wait 16.5s',
        'rondo multiplex vbr-b a.mp4 b.mp4 --link 20Mb/s --wait 30s --prefetch 1MB',
      ),
    )
    .optionsGroup('Link:')
    .requiredOption('--link <rate>', 'its capacity, such as 38Mb/s', positive(bitRate))
    .option('--buffer <size>', 'one buffer at the server for all channels, such as 1MB', size)
    .addOption(
      new Option('--prefetch <size>', 'join-the-shortest-queue prefetching into this much a channel')
        .argParser(size)
        .conflicts('buffer'),
    )
    .option('--smooth <frames>', 'first spread each group of this many frames evenly', positive(count))
    .option(
      '--walk <duration>',
      'the most of the common period to look at (default: a million frames)',
      positive(duration),
    )
    .option('--joint', 'for taf: choose all titles together for the least loss (default, unless --plain)')
    .option('--no-joint', 'for taf: give each title its own least peak');
  addProtocolFlags(addOutputFlags(addLimitFlags(addVideoFlags(command))), context);

  command.action(async (name: string, paths: string[], flags: Flags) => {
    const [sharing, { planSharedLink }, { taf }] = await Promise.all([
      import('@rondocast/multiplex'),
      import('@rondocast/planner'),
      import('@rondocast/protocol-taf'),
    ]);
    const { protocol, options } = chooseProtocol(name, flags, context);
    if (flags.joint && protocol !== taf) throw new InputError('--joint is for taf');
    const chosen = await chooseVideos(paths, flags);
    const videos = chosen.map(({ video }) => video);
    const limits = { ...limitsOf(flags, ...videos), maxChannels: flags.maxChannels };
    const link = { bitsPerSecond: flags.link, bufferBits: flags.buffer, prefetchBits: flags.prefetch };
    const request = { protocol, options, videos, limits, link, smooth: flags.smooth, joint: flags.joint };
    const { plans, search, notices } = await withProgress((report) => planSharedLink(request, report));
    notify(...notices);
    const traffic = sharing.multiplex(plans, flags);
    const loss = traffic.lossOn(link);
    const titles = plans.map((plan, index) => ({
      video: paths.at(index),
      options: plan.options,
      wait: plan.guarantees.wait,
    }));
    await present(flags, {
      json: { protocol: protocol.name, ...loss, ...traffic, search, titles },
      text: () => [
        ...summary(plans, traffic, loss, flags),
        '',
        ...chosen.flatMap(({ label }, index) => [
          label,
          `  ${protocol.name}: ${describeOptions(plans[index].options)}`,
        ]),
      ],
    });
  });
};
