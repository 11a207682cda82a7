import {
  broadcastScheduler,
  carousel,
  defineProtocol,
  INPUT_LIMITS,
  type Listen,
  option,
  type Reception,
  slotOf,
  tooManySegments,
  type Transmission,
} from '@rondocast/model';
import {
  chooseShape,
  guaranteesOf,
  MOST,
  type PermutationPyramidOptions,
  type Segment,
  segmentOf,
} from './permutation-shape.js';

/**
 * How a viewer who plays a segment from `due` on takes it. It begins with the last showing that is in time. A
 * subchannel is faster than play, so whenever the viewer is a whole gap ahead it stops, and goes on from the same
 * place in the next showing. It does so only if that showing ends by `free`, when the next segment needs the viewer.
 */
function listensTo(
  { gap }: Segment,
  shape: PermutationPyramidOptions,
  index: number,
  due: number,
  free: number,
): Listen[] {
  const { subchannels, growth } = shape;
  const listens: Listen[] = [];
  // Gaps of a showing that have passed when the viewer joins it.
  for (let showing = slotOf(due, gap), passed = 0; passed < subchannels; showing++) {
    const untilGapAhead = ((showing + 1 - due / gap) * subchannels) / growth;
    const canPause = (showing + 1 + subchannels) * gap <= free;
    const leave = canPause ? Math.min(untilGapAhead, subchannels) : subchannels;
    const channel = index * subchannels + (showing % subchannels);
    listens.push({ channel, start: (showing + passed) * gap, end: (showing + leave) * gap });
    passed = leave;
  }
  return listens;
}

function createTuner(
  segments: readonly Segment[],
  shape: PermutationPyramidOptions,
): (time: number) => Reception {
  let last: Reception | undefined;
  return (time) => {
    const play = (slotOf(time, segments[0].gap) + 1) * segments[0].gap;
    if (last?.play === play) return last;
    const starts = segments.map(({ from, gap }) => slotOf(play + from, gap) * gap);
    const listens = segments.flatMap((segment, index) =>
      listensTo(segment, shape, index, play + segment.from, starts.at(index + 1) ?? Infinity),
    );
    return (last = { play, listens });
  };
}

function carouselsOf(segments: readonly Segment[], subchannels: number): Generator<Transmission>[] {
  return segments.flatMap(({ from, to, gap }, index) =>
    Array.from({ length: subchannels }, (_, copy) => {
      const channel = index * subchannels + copy;
      return carousel(
        { channel, start: copy * gap, end: (copy + subchannels) * gap, from, to },
        subchannels * gap,
      );
    }),
  );
}

/** Pyramid broadcasting with each channel split into staggered subchannels, of which a viewer hears one at a time. */
export const permutationPyramid = defineProtocol<PermutationPyramidOptions>({
  name: 'permutation-pyramid',
  summary: 'Loops geometrically growing segments on staggered subchannels, of which a viewer hears one',
  source:
    'Aggarwal, Wolf and Yu, "A Permutation-Based Pyramid Broadcasting Scheme for Video-on-Demand Systems"',
  options: {
    channels: option.count('segments, each on its own fast channel; by default those that send least', {
      max: MOST.channels,
    }),
    subchannels: option.count(
      "staggered copies of each segment; by default 2, or more to keep to the viewer's limits",
      { max: MOST.subchannels },
    ),
    growth: option.number('each segment over the one before; by default the least that meets the wait', {
      min: 1,
      max: MOST.growth,
    }),
  },
  design(setting, given) {
    const { length } = setting.video;
    const shape = chooseShape(setting, given);
    const guarantees = guaranteesOf(length, shape);
    if (length / guarantees.wait > INPUT_LIMITS.segments)
      throw tooManySegments('within one video length, the first segment would repeat past');
    const segments = Array.from({ length: shape.channels }, (_, index) => segmentOf(length, shape, index));
    return {
      options: shape,
      guarantees,
      describe: () => ({
        meanChannels: guarantees.maxChannels,
        subchannelSpeed: guarantees.clientChannels,
        segmentSeconds: segments.map(({ from, to }) => to - from),
      }),
      tune: createTuner(segments, shape),
      createScheduler: (output) =>
        broadcastScheduler(output, carouselsOf(segments, shape.subchannels), createTuner(segments, shape)),
    };
  },
});
