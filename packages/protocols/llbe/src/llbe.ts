import {
  broadcastScheduler,
  carousel,
  defineProtocol,
  type Design,
  formatBitRate,
  InputError,
  type Json,
  option,
  type Reception,
  requiredWait,
  type Setting,
  TIME_TOLERANCE,
  UnfitError,
} from '@rondocast/model';
import { bufferCeiling } from './buffer-ceiling.js';
import { llbeCurve, llbeLimit } from './curve.js';
import { cutPoints, finestBitsPerSecond } from './cut-points.js';
import { type Segmentation, layOut } from './layout.js';
import { OptimalCuts } from './optimal-cuts.js';
import { type Problem, speedOfSegment, totalChannels, totalRate, viewerPeak } from './segments.js';

/** The options of {@link llbe}. */
export interface LlbeOptions {
  /** Segments, each on its own channel. Default: the fewest that come within 5% of the least bandwidth. */
  channels: number;
  /** Bits a second. Each channel's rate is a multiple of this. Default: any rate. */
  quantum: number;
  /** The most bits a second that a viewer can receive. Default: all that is sent. */
  clientRate: number;
  /** Cut only at key frames. Default: only when there is a shortest segment, as in real delivery. */
  keyFrames: boolean;
  /** Makes `describe` also give the least bandwidth for each smaller number of channels. Default false. */
  curve: boolean;
}

/** By default, channels are added until the bandwidth is this close to its floor, up to `USUAL_CHANNELS`. */
const CLOSE_ENOUGH = 1.05;
const USUAL_CHANNELS = 64;

/** If the chosen channels break a limit, their number is doubled, up to this. */
const MOST_CHOSEN_CHANNELS = 256;

function choose(
  setting: Setting,
  wait: number,
  options: Partial<LlbeOptions>,
): { channels: number; layout: Segmentation } {
  const { video, limits, shortestSegment } = setting;
  const { keyFrames, quantum = 0, clientRate = Infinity } = options;
  const { clientChannels = Infinity, maxChannels = Infinity } = limits;
  const prepare = (channels?: number): { problem: Problem; solver: OptimalCuts } => {
    const points = cutPoints(video, { wait, channels, keyFrames, shortestSegment });
    return {
      problem: { points, wait, quantum, clientRate, clientChannels },
      solver: new OptimalCuts(points, wait),
    };
  };
  const prepared = prepare(options.channels);
  const { points } = prepared.problem;
  const possible = points.bits.length - 1;
  let channels = Math.min(options.channels ?? 1, possible);
  if (options.channels === undefined) {
    const goal = CLOSE_ENOUGH * finestBitsPerSecond(points, wait);
    while (channels < Math.min(possible, USUAL_CHANNELS) && prepared.solver.bitsPerSecond(channels) > goal)
      channels++;
  } else if (channels < options.channels) {
    setting.notify(`This video can be cut into only ${possible} segments, so llbe uses that many channels.`);
  }
  const most = options.channels === undefined ? Math.min(possible, MOST_CHOSEN_CHANNELS) : channels;
  for (; ; channels = Math.min(2 * channels, most)) {
    const { problem, solver } = video.frames ? prepared : prepare(channels);
    const layout = layOut(problem, Math.min(channels, problem.points.bits.length - 1), maxChannels, solver);
    if (layout && (channels === most || totalChannels(layout.segments) <= maxChannels + TIME_TOLERANCE))
      return { channels, layout };
    if (channels < most) continue;
    const caps = [
      ...(clientRate < Infinity ? [formatBitRate(clientRate)] : []),
      ...(clientChannels < Infinity ? [`${clientChannels} times the play rate`] : []),
    ];
    throw new UnfitError(
      `found no cuts into ${channels} segments or fewer that a viewer can receive at ${caps.join(' and ')}`,
    );
  }
}

function describe(
  { video, shortestSegment }: Setting,
  wait: number,
  options: Partial<LlbeOptions>,
  layout: Segmentation,
): Record<string, Json> {
  const { segments, optimal, uncappedBitsPerSecond } = layout;
  const fps = video.frames?.fps;
  const staggered = segments.some(({ joinAfter }) => joinAfter > 0);
  return {
    bitsPerSecond: totalRate(segments),
    viewerBitsPerSecond: viewerPeak(segments, (segment) => segment.bitsPerSecond),
    optimal,
    ...(!optimal && { uncappedBitsPerSecond }),
    limitBitsPerSecond: llbeLimit(video, wait),
    segments: segments.map(({ from, to, bitsPerSecond, period, joinAfter }) => ({
      ...(fps && { frames: Math.round((to - from) * fps) }),
      bitsPerSecond,
      from,
      to,
      period,
      ...(staggered && { joinAfter }),
    })),
    ...(options.curve && {
      curve: llbeCurve(video, { channels: segments.length, ...options, wait, shortestSegment }),
    }),
  };
}

function design(setting: Setting, given: Partial<LlbeOptions>): Design<LlbeOptions> {
  const { video, shortestSegment } = setting;
  const wait = requiredWait(setting);
  if (wait < TIME_TOLERANCE)
    throw new UnfitError('needs a wait above 0, since a segment is received whole before it plays');
  if (wait === Infinity) throw new InputError('llbe needs a finite wait');
  const hasKeys = video.frames?.keys?.includes(1, 1) ?? false;
  if (given.keyFrames && !video.frames?.keys)
    throw new InputError('llbe cannot cut at key frames: the video does not mark them');
  const keyFrames = given.keyFrames ?? (hasKeys && shortestSegment > 0);
  const { channels, layout } = choose(setting, wait, { ...given, keyFrames });
  const options = { ...given, channels, ...(keyFrames && { keyFrames }) };
  const { segments } = layout;
  if (given.clientRate !== undefined && !layout.optimal) {
    setting.notify("Under a cap on the viewer's rate, llbe's cuts are heuristic and may not be the best.");
  }
  const tune = (time: number): Reception => ({
    play: time + wait,
    listens: segments.map(({ joinAfter, period }, channel) => ({
      channel,
      start: time + joinAfter,
      end: time + joinAfter + period,
    })),
  });
  return {
    options,
    guarantees: {
      wait,
      clientChannels: viewerPeak(segments, speedOfSegment),
      clientBuffer: bufferCeiling(video, wait, segments),
      maxChannels: totalChannels(segments),
    },
    describe: () => describe(setting, wait, options, layout),
    tune,
    createScheduler(output) {
      const carousels = segments.map(({ from, to, period }, channel) =>
        carousel({ channel, start: 0, end: period, from, to, constantBitRate: true }),
      );
      return broadcastScheduler(output, carousels, tune);
    },
  };
}

/** Each segment repeats at its own constant bit rate, and arrives whole just as it is due. */
export const llbe = defineProtocol<LlbeOptions>({
  name: 'llbe',
  summary: 'Lossless broadcast of variable-rate video on constant-rate channels, with optimal cuts',
  source: 'Fulu Li, "Efficient Transmission Scheduling Schemes for Video-on-Demand Systems", chapter 4',
  options: {
    channels: option.count(
      'segments, each on its own channel; by default the fewest within 5% of the least bandwidth',
    ),
    quantum: option.bitRate(
      'make each channel a multiple of this rate, such as 64kbps; by default any rate',
      { min: 1 },
    ),
    clientRate: option.bitRate('the most that a viewer can receive at once; by default all that is sent', {
      min: 1,
    }),
    keyFrames: option.flag('cut only at key frames; by default only for real delivery'),
    curve: option.flag('also give the least bandwidth for each smaller number of channels'),
  },
  design,
});
