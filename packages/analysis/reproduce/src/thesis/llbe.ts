import { bitsBefore, createPlan, type Video } from '@rondocast/model';
import { type CurvePoint, llbe, llbeCurve, llbeLimit } from '@rondocast/protocol-llbe';
import { byConstruction, type Experiment, onOtherTraces, ratio, unjudged } from '../experiment.js';
import type { Lab } from '../lab.js';
import { curve, growth, least, mean, MINUTE, most, range, ratios, shareOf } from '../numbers.js';
import { CHANNELS } from './broadcasts.js';

const WAIT = 60;
const BANDWIDTH = { label: 'Bandwidth', unit: 'bitRate' } as const;
const BY_CHANNELS = { x: { label: 'Channels', unit: 'count' }, y: BANDWIDTH } as const;
const SEGMENT = { label: 'Segment', unit: 'count' } as const;

/** From 2 to 24 channels for the first title, exact and in whole channels of 64 kb/s. */
function sampleCurve(lab: Lab): { counts: number[]; exact: number[]; rounded: number[] } {
  const points: CurvePoint[] = lab.once('llbe curve', () =>
    llbeCurve(lab.titles[0].video, { wait: WAIT, channels: 24, quantum: 64e3 }).slice(1),
  );
  return {
    counts: points.map(({ channels }) => channels),
    exact: points.map(({ bitsPerSecond }) => bitsPerSecond),
    rounded: points.map(({ roundedBitsPerSecond = NaN }) => roundedBitsPerSecond),
  };
}

const channelCounts: Experiment = {
  name: 'llbe-4.4',
  title: 'The least bandwidth on a number of channels',
  basis: 'formula',
  run(lab) {
    const [{ name, video }] = lab.titles;
    const { counts, exact } = sampleCurve(lab);
    const [last, finest] = [exact[exact.length - 1], llbeLimit(video, WAIT)];
    return {
      chart: {
        subtitle: `${name} with a wait of 60 s, by equation 4.5 on the best cuts.`,
        ...BY_CHANNELS,
        series: [
          curve('LLBE', counts, exact),
          curve('one channel a frame', counts, () => finest, { style: 'bound' }),
        ],
      },
      findings: [
        ratio.below(
          'Each further channel saves bandwidth (one count over the one before, at worst)',
          most(growth(exact)),
        ),
        ratio.matches('The curve levels off (24 channels over 20)', last / exact[counts.indexOf(20)]),
        ratio.above('One channel a frame costs more than a few (over 24 channels)', finest / last),
        onOtherTraces('The bandwidth with one channel a frame', 7e6, finest, 'bitRate'),
      ],
    };
  },
};

const quantised: Experiment = {
  name: 'llbe-4.5',
  title: 'The bandwidth in whole channels of 64 kb/s',
  basis: 'formula',
  run(lab) {
    const { counts, exact, rounded } = sampleCurve(lab);
    return {
      chart: {
        subtitle: `${lab.titles[0].name} with a wait of 60 s, by equation 4.10.`,
        ...BY_CHANNELS,
        series: [curve('rounded up', counts, rounded), curve('exact', counts, exact)],
      },
      findings: [
        byConstruction(
          ratio.above(
            'Rounding costs bandwidth (rounded over exact, at least)',
            least(ratios(rounded, exact)),
          ),
        ),
        ratio.above(
          'A further channel can now cost more (one count over the one before, at most)',
          most(growth(rounded)),
        ),
      ],
    };
  },
};

const leastRate = (video: Video, wait: number): number =>
  least(llbeCurve(video, { wait, channels: CHANNELS }).map(({ bitsPerSecond }) => bitsPerSecond));

const waits: Experiment = {
  name: 'llbe-4.6',
  title: 'The least bandwidth for a wait',
  basis: 'formula',
  run({ titles }) {
    const [{ name, video }] = titles;
    const seconds = [5, 10, 20, 30, 60, 120, 180, 300, 600, 1200];
    const rates = seconds.map((wait) => leastRate(video, wait));
    const atOneMinute = titles.map((title) => leastRate(title.video, WAIT));
    return {
      chart: {
        subtitle: `${name} on seven channels, by equation 4.5 on the best cuts.`,
        x: { label: 'Wait, in seconds', log: true },
        y: BANDWIDTH,
        series: [
          curve('LLBE', seconds, rates),
          curve("the video's mean rate", seconds, () => video.bitsPerSecond, { style: 'bound' }),
        ],
      },
      findings: [
        byConstruction(
          ratio.below(
            'A longer wait saves bandwidth (one wait over the one before, at worst)',
            most(growth(rates)),
          ),
        ),
        onOtherTraces(
          'The bandwidth for a wait of 60 s, least and most',
          [2.5e6, 3e6],
          [least(atOneMinute), most(atOneMinute)],
          'bitRate',
        ),
        ratio.about(
          "A wait of some minutes needs only the video's mean rate (over that rate, at five minutes)",
          rates[seconds.indexOf(5 * MINUTE)] / video.bitsPerSecond,
        ),
      ],
    };
  },
};

interface Segment {
  readonly frames: number;
  readonly bitsPerSecond: number;
  readonly bits: number;
}

/** The thesis finds its patterns from the thirteenth of twenty segments on. */
const [SEGMENTS, UNSETTLED] = [20, 12];

function segmentsOf(lab: Lab, title: number): Segment[] {
  return lab.once(`llbe segments ${title}`, () => {
    const { video } = lab.titles[title];
    const plan = createPlan(llbe, { video, limits: { wait: WAIT }, options: { channels: SEGMENTS } });
    lab.verifyPlan(plan);
    const segments = plan.describe?.().segments as readonly {
      frames: number;
      bitsPerSecond: number;
      from: number;
      to: number;
    }[];
    return segments.map((segment) => ({
      ...segment,
      bits: bitsBefore(video, segment.to) - bitsBefore(video, segment.from),
    }));
  });
}

const segmentRates: Experiment = {
  name: 'llbe-4.7',
  title: 'The bandwidth of each segment',
  basis: 'plan',
  run(lab) {
    const rates = segmentsOf(lab, 0).map(({ bitsPerSecond }) => bitsPerSecond);
    const changes = growth(rates.slice(UNSETTLED)).map((step) => Math.max(step, 1 / step));
    return {
      chart: {
        subtitle: `${lab.titles[0].name} with a wait of 60 s.`,
        x: SEGMENT,
        y: BANDWIDTH,
        series: [curve('LLBE', range(1, rates.length), rates)],
      },
      findings: [
        unjudged(
          'The thesis states no tolerance',
          ratio.about(
            'Late segments take much the same rate (higher over lower neighbour past the 12th, on average)',
            mean(changes),
          ),
        ),
      ],
    };
  },
};

const segmentSizes: Experiment = {
  name: 'llbe-4.8',
  title: 'The size of each segment',
  basis: 'plan',
  run(lab) {
    const sizes = segmentsOf(lab, 0).map(({ bits }) => bits);
    const late = sizes.slice(UNSETTLED);
    const factor = (late[late.length - 1] / late[0]) ** (1 / (late.length - 1));
    const strays = growth(late).map((step) => Math.max(step / factor, factor / step));
    const shrinks = (title: number): boolean =>
      least(growth(segmentsOf(lab, title).map(({ frames }) => frames))) < 1;
    return {
      chart: {
        subtitle: `${lab.titles[0].name} with a wait of 60 s.`,
        x: SEGMENT,
        y: { label: 'Megabits', log: true },
        series: [
          curve(
            'LLBE',
            range(1, sizes.length),
            sizes.map((bits) => bits / 1e6),
          ),
        ],
      },
      findings: [
        unjudged(
          'The thesis states no tolerance',
          ratio.about(
            'Late segments grow by a steady factor (how far a step past the 12th is from it, on average)',
            mean(strays),
          ),
        ),
        {
          claim: 'A segment can be shorter than the one before (titles where one is)',
          test: 'above',
          published: 0,
          measured: shareOf(range(0, lab.titles.length - 1), shrinks),
          unit: 'share',
        },
      ],
    };
  },
};

export const llbeFigures = [channelCounts, quantised, waits, segmentRates, segmentSizes];
