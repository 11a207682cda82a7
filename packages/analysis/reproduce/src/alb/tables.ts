import { constantRateVideo, createPlan, type Plan, type Protocol } from '@rondocast/model';
import { alb, countingBounds, peakDiskRate } from '@rondocast/protocol-alb';
import { liveFast, liveNewPagoda, liveRfs } from '@rondocast/protocol-live';
import { exactly, type Experiment, type Finding, ratio } from '../experiment.js';
import type { Lab } from '../lab.js';
import { curve, MINUTE, most, range, ratios } from '../numbers.js';

const video = constantRateVideo(100 * MINUTE);
const RIVALS: readonly Protocol[] = [liveRfs, liveFast, liveNewPagoda];
const PROTOCOLS: readonly Protocol[] = [alb, ...RIVALS];

/** Figure 18, from two channels on. */
const PUBLISHED: Readonly<Record<string, readonly number[]>> = {
  bound: [3, 8, 18, 48, 130, 350, 936, 2550, 6952, 18876, 51300, 139464],
  alb: [3, 7, 18, 47, 129, 349, 935, 2549, 6951, 18875, 51299, 139463],
  'live-rfs': [1, 3, 9, 25, 73, 201, 565, 1522, 4284, 11637, 31677, 86428],
  'live-fast': [3, 7, 15, 31, 63, 127, 255, 511, 1023, 2047, 4095, 8191],
  'live-new-pagoda': [1, 3, 9, 26, 66, 172, 442],
};
const MOST_CHANNELS = 13;

/** Longer tables are built and counted, but take too long to play to viewers. */
const MOST_PLAYED_CHANNELS = 8;

interface Table {
  readonly channels: number;
  readonly segments: number;
  readonly plan: Plan;
}

/** The longest table on each number of channels that the paper lists. */
function tablesOf(lab: Lab, protocol: Protocol): Table[] {
  const last = Math.min(PUBLISHED[protocol.name].length + 1, lab.pick(MOST_CHANNELS, MOST_PLAYED_CHANNELS));
  return range(2, last).map((channels) =>
    lab.once(`table ${protocol.name} ${channels}`, () => {
      const plan = createPlan(protocol, {
        video,
        options: { channels, ...(protocol === alb && { recasts: 'periodic' }) },
      });
      if (channels <= MOST_PLAYED_CHANNELS) lab.verifyPlan(plan);
      return { channels, segments: Number(plan.options.segments), plan };
    }),
  );
}

const segmentsOf = (lab: Lab, protocol: Protocol): number[] =>
  tablesOf(lab, protocol).map(({ segments }) => segments);
const countsFor = (row: readonly unknown[]): number[] => range(2, row.length + 1);

/** ALB's wait over a rival's on the same channels, wherever that is highest. */
const worstWait = (lab: Lab): number =>
  most(RIVALS.flatMap((rival) => ratios(segmentsOf(lab, rival), segmentsOf(lab, alb))));

function row(claim: string, name: string, ours: number[]): Finding {
  return exactly(`${claim} (2 to ${ours.length + 1} channels)`, PUBLISHED[name].slice(0, ours.length), ours);
}

const segments: Experiment = {
  name: 'alb-18',
  title: 'The most segments on a number of channels',
  basis: 'plan',
  run(lab) {
    const counts = countsFor(segmentsOf(lab, alb));
    const bounds = counts.map(countingBounds);
    const [entries, divisors] = [bounds.map((each) => each.entries), bounds.map((each) => each.divisors)];
    return {
      chart: {
        subtitle: 'Tables as built, with the live channel counted.',
        x: { label: 'Channels', unit: 'count' },
        y: { label: 'Segments', log: true },
        series: [
          ...PROTOCOLS.map((protocol) =>
            curve(protocol.name, countsFor(segmentsOf(lab, protocol)), segmentsOf(lab, protocol)),
          ),
          curve('counting bound (formula)', counts, entries, { style: 'bound' }),
        ],
      },
      findings: [
        { ...row('The bound on segments', 'bound', entries), basis: 'formula' },
        { ...row("ALB's segments, by counting", 'alb', divisors), basis: 'formula' },
        ...PROTOCOLS.map((protocol) =>
          row(`Segments of ${protocol.name}, as built`, protocol.name, segmentsOf(lab, protocol)),
        ),
      ],
    };
  },
};

const waitCurves = (lab: Lab, length: number): ReturnType<typeof curve>[] =>
  PROTOCOLS.map((protocol) => {
    const built = segmentsOf(lab, protocol);
    return curve(
      protocol.name,
      countsFor(built),
      built.map((count) => length / count),
    );
  });

const waits: Experiment = {
  name: 'alb-19',
  title: 'The longest wait on a number of channels',
  basis: 'plan',
  run(lab) {
    const built = tablesOf(lab, alb).find(({ channels }) => channels === MOST_CHANNELS);
    const fast = Number(
      createPlan(liveFast, { video, options: { channels: MOST_CHANNELS } }).options.segments,
    );
    return {
      chart: {
        subtitle: 'Tables as built.',
        x: { label: 'Channels', unit: 'count' },
        y: { label: 'Longest wait, as a fraction of the event', log: true },
        series: waitCurves(lab, 1),
      },
      findings: [
        ratio.atMost("No rival waits less (ALB's wait over a rival's, at worst)", worstWait(lab)),
        {
          claim: "On 13 channels fast broadcasting waits far longer (its wait over ALB's)",
          test: 'about',
          published: 17,
          measured: (built?.segments ?? countingBounds(MOST_CHANNELS).divisors) / fast,
          unit: 'times',
          basis: built ? 'plan' : 'formula',
        },
      ],
    };
  },
};

const minutes: Experiment = {
  name: 'alb-20',
  title: 'The longest wait for an event of 100 minutes',
  basis: 'plan',
  run(lab) {
    const needed = (protocol: Protocol): number =>
      tablesOf(lab, protocol).find((table) => video.length / table.segments <= MINUTE)?.channels ?? NaN;
    const published = [6, 7, 8, 7];
    return {
      chart: {
        subtitle: 'Tables as built.',
        x: { label: 'Channels', unit: 'count' },
        y: { label: 'Longest wait, in minutes', log: true },
        series: waitCurves(lab, video.length / MINUTE),
      },
      findings: PROTOCOLS.map((protocol, index) =>
        exactly(
          `Channels that ${protocol.name} needs for a wait of one minute`,
          published[index],
          needed(protocol),
        ),
      ),
    };
  },
};

const disks: Experiment = {
  name: 'alb-22',
  title: "The busiest moment of a viewer's disk",
  basis: 'plan',
  run(lab) {
    const last = lab.pick(MOST_PLAYED_CHANNELS, 6);
    const all = PROTOCOLS.map((protocol) =>
      tablesOf(lab, protocol)
        // With one segment, nothing is ever stored.
        .filter((table) => table.channels <= last && table.segments > 1)
        .map((table) => ({ x: video.length / MINUTE / table.segments, y: peakDiskRate(table.plan) })),
    );
    const [ours, ...rivals] = all;
    const overRivals = rivals.flat().map(({ x, y }) => (ours.find((point) => point.x <= x)?.y ?? NaN) / y);
    return {
      chart: {
        subtitle:
          'Reads and writes together, for viewers who come all through an event of 100 minutes and after it.',
        x: { label: 'Longest wait, in minutes', log: true },
        y: { label: 'Disk rate, in multiples of the play rate', unit: 'count' },
        series: PROTOCOLS.map(({ name }, index) => ({ name, points: all[index] })),
      },
      findings: [
        ratio.atMost(
          "No rival needs less disk for a wait (ALB's rate over a rival's, at worst)",
          most(overRivals),
        ),
      ],
    };
  },
};

export const albTables = [segments, waits, minutes, disks];
