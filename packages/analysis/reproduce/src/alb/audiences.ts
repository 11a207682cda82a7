import { constantRateVideo, createPlan, type Protocol } from '@rondocast/model';
import { alb } from '@rondocast/protocol-alb';
import { liveAdaptiveFast, liveUd } from '@rondocast/protocol-live';
import { liveTapping } from '@rondocast/protocol-merging';
import { decayingDemand } from '@rondocast/workload';
import { type Experiment, type Finding, ratio } from '../experiment.js';
import type { Lab } from '../lab.js';
import { curve, growth, mean, MINUTE, most, range } from '../numbers.js';

const SEGMENTS = 127;
const video = constantRateVideo(SEGMENTS * MINUTE);

/** The paper's λ. It gives no unit, and its slots are minutes. */
const DECAY_PER_MINUTE = 0.14;

/** The audience at which the paper has ALB overtake stream tapping. */
const CROSSOVER = 15;

/**
 * The largest audience for stream tapping. It cuts streams into so many pieces that its running time grows with the
 * square of the audience.
 */
const mostTappers = (lab: Lab): number => lab.pick(10_000, 1000);

const Y_AXIS = { label: "Media sent, in multiples of the event's length" };

/**
 * The media sent, in event lengths, averaged over several audiences. They are the same for every protocol, and fewer
 * when they are large.
 */
function sent(lab: Lab, protocol: Protocol, viewers: number, decay = DECAY_PER_MINUTE): number {
  return lab.once(`audience ${protocol.name} ${viewers} ${decay}`, () => {
    const options = protocol === liveTapping ? { streams: viewers + 2 } : { segments: SEGMENTS };
    const plan = createPlan(protocol, { video, options });
    const audiences = Math.min(lab.pick(30, 6), Math.ceil(lab.pick(3000, 300) / viewers));
    return mean(
      range(1, audiences).map((audience) => {
        const demand = decayingDemand({
          viewers,
          decayRate: decay / MINUTE,
          seed: 100 * lab.seed + audience,
        });
        return lab.simulate(plan, demand).sentSeconds / video.length;
      }),
    );
  });
}

function audienceFigure(figure: number, sizesOf: (lab: Lab) => number[]): Experiment {
  return {
    name: `alb-${figure}`,
    title: `Bandwidth for up to ${(10 ** (figure - 21)).toLocaleString('en')} viewers of a live event`,
    basis: 'simulation',
    run(lab) {
      const sizes = sizesOf(lab);
      const tapped = sizes.filter((viewers) => viewers <= mostTappers(lab));
      const over = (rival: Protocol, audiences: number[]): number[] =>
        audiences.map((viewers) => sent(lab, alb, viewers) / sent(lab, rival, viewers));
      const large = (viewers: number): boolean => viewers > CROSSOVER;
      const findings: Finding[] = [
        ratio.below(
          'Past 15 viewers ALB beats UD and AFB (ALB over either, at worst)',
          most([liveUd, liveAdaptiveFast].flatMap((rival) => over(rival, sizes.filter(large)))),
        ),
        ratio.below(
          `Past 15 viewers it beats stream tapping (ALB over tapping up to ${most(tapped).toLocaleString('en')}, at worst)`,
          most(over(liveTapping, tapped.filter(large))),
        ),
      ];
      if (figure === 23) {
        const few = over(
          liveTapping,
          sizes.filter((viewers) => viewers < CROSSOVER),
        );
        findings.push(
          ratio.above('Under 15 viewers tapping is better (ALB over tapping, on average)', mean(few)),
        );
      }
      const series = [alb, liveUd, liveAdaptiveFast, liveTapping].map((protocol) =>
        curve(protocol.name, protocol === liveTapping ? tapped : sizes, (viewers) =>
          sent(lab, protocol, viewers),
        ),
      );
      const subtitle = 'Verified simulation of 127 minutes in 127 segments, with λ = 0.14 a minute.';
      return { chart: { subtitle, x: { label: 'Viewers', log: figure > 23 }, y: Y_AXIS, series }, findings };
    },
  };
}

const punctuality: Experiment = {
  name: 'alb-26',
  title: 'The effect of how promptly viewers come',
  basis: 'simulation',
  run(lab) {
    const decays = [0.25, 0.5, 1, 2, 4].map((times) => times * DECAY_PER_MINUTE);
    const sizes = lab.pick([10, 30, 100, 300, 1000], [10, 100, 1000]);
    const rows = sizes.map((viewers) => decays.map((decay) => sent(lab, alb, viewers, decay)));
    return {
      chart: {
        subtitle: 'Verified simulation of ALB on 127 minutes in 127 segments.',
        x: { label: 'λ, a minute', log: true },
        y: Y_AXIS,
        series: sizes.map((viewers, index) => curve(`${viewers} viewers`, decays, rows[index])),
      },
      findings: [
        ratio.below(
          'A prompter audience costs less (the effect of doubling λ, at worst)',
          most(rows.flatMap(growth)),
        ),
      ],
    };
  },
};

export const albAudiences = [
  audienceFigure(23, (lab) =>
    lab.pick([1, 2, 5, 10, 15, 20, 30, 40, 50, 60, 80, 100], [1, 5, 10, 20, 50, 100]),
  ),
  audienceFigure(24, (lab) => lab.pick([1, 10, 20, 50, 100, 200, 500, 1000], [1, 10, 100, 1000])),
  audienceFigure(25, () => [1, 10, 100, 1000, 10_000]),
  punctuality,
];
