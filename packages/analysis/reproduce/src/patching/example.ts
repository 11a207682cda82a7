import { constantRateVideo, createPlan, demandAt } from '@rondocast/model';
import { patching } from '@rondocast/protocol-patching';
import { exactly, type Experiment } from '../experiment.js';
import { curve, MINUTE, range } from '../numbers.js';

const CASES = [
  { name: 'greedy patching', window: 'greedy', published: 465 },
  { name: 'grace patching', window: 'grace', published: 271 },
  { name: 'a window of five minutes', window: 5 * MINUTE, published: 225 },
];

export const patchingExample: Experiment = {
  name: 'patching-example',
  title: 'Thirty requests, one a minute',
  basis: 'simulation',
  run(lab) {
    const setting = { video: constantRateVideo(30 * MINUTE), limits: { clientBuffer: 15 * MINUTE } };
    const demand = demandAt(range(0, 29).map((minute) => minute * MINUTE));
    const sent = CASES.map(
      ({ window }) =>
        lab.simulate(createPlan(patching, { ...setting, options: { window } }), demand).sentSeconds / MINUTE,
    );
    const names = CASES.map(({ name }) => name);
    return {
      chart: {
        subtitle: 'Verified simulation of section 3.1: a video of 30 minutes and a buffer of 15.',
        y: { label: 'Minutes of video sent' },
        height: 240,
        series: [
          curve(
            'published',
            names,
            CASES.map(({ published }) => published),
          ),
          curve('ours', names, sent),
        ],
      },
      findings: CASES.map(({ name, published }, index) =>
        exactly(`Minutes sent with ${name}`, published, sent[index]),
      ),
    };
  },
};
