import { fitEnvelope } from '@rondocast/admission';
import { firstFrames, positionAtBits, type Video } from '@rondocast/model';
import { smooth, smoothVideo } from '@rondocast/multiplex';
import { byConstruction, type Experiment, onOtherTraces, ratio, unjudged } from '../experiment.js';
import { curve, growth, least, most, ratios } from '../numbers.js';
import { describeTitles } from './hot-set.js';

const OVERHEAD = { label: 'Reserved beyond the mean', unit: 'share' } as const;
const STEPS = { label: 'Steps', log: true };

const overhead = (video: Video, steps: number, method: 'exact' | 'greedy' = 'greedy'): number =>
  fitEnvelope(video, { steps, method }).overhead;

const exactAndGreedy: Experiment = {
  name: 'envelope-2.5',
  title: 'The exact envelope against the greedy one',
  basis: 'solver',
  run({ titles: [title] }) {
    const video = firstFrames(title.video, 500);
    const steps = [1, 2, 5, 10, 20, 50, 100, 150, 200, 300, 400, 500];
    const [exact, greedy] = (['exact', 'greedy'] as const).map((method) =>
      steps.map((count) => overhead(video, count, method)),
    );
    const fall = (values: number[]): number => values[steps.indexOf(10)] - values[steps.indexOf(100)];
    return {
      chart: {
        subtitle: `The first 500 frames of ${title.name}.`,
        x: STEPS,
        y: OVERHEAD,
        series: [curve('exact', steps, exact), curve('greedy', steps, greedy)],
      },
      findings: [
        byConstruction(
          ratio.atMost(
            'The exact envelope never wastes more (exact over greedy, at worst)',
            most(ratios(exact, greedy)),
          ),
        ),
        ratio.below('In places it wastes less (the same, at best)', least(ratios(exact, greedy))),
        ratio.about(
          'Both improve alike (the fall from 10 to 100 steps, greedy over exact)',
          fall(greedy) / fall(exact),
        ),
      ],
    };
  },
};

/** Figure 2.7. */
const PRELOAD_KILOBYTES = [1024, 512, 256, 128, 64, 0.5];
const PUBLISHED = {
  steps: [7, 21, 49, 109, 178, 24056],
  plain: [5.27, 4.27, 3.61, 2.92, 2.57, 0.04],
  smoothed: [0.58, 0.66, 0.61, 0.46, 0.38, 0],
};

const againstPcbr: Experiment = {
  name: 'envelope-2.7',
  title: 'Envelopes with as many steps as PCBR has',
  basis: 'solver',
  run({ titles: [{ name, video }] }) {
    const rows = PRELOAD_KILOBYTES.map((kilobytes) => {
      const preloadBits = kilobytes * 1024 * 8;
      const pcbr = smooth(video, { method: 'pcbr', bufferBits: 2 * preloadBits, allowLargerFrames: true });
      // Our schedule counts the preload as a step, and the thesis does not.
      const steps = Math.max(1, pcbr.steps.length - Number(pcbr.preloadBits > 0));
      const frames = Math.max(1, Math.round(positionAtBits(video, preloadBits) * (video.frames?.fps ?? 0)));
      return { steps, plain: overhead(video, steps), smoothed: overhead(smoothVideo(video, frames), steps) };
    });
    const [steps, plain, smoothed] = (['steps', 'plain', 'smoothed'] as const).map((key) =>
      rows.map((row) => row[key]),
    );
    const labels = PRELOAD_KILOBYTES.map((kilobytes, index) => `${kilobytes} kB, ${steps[index]} steps`);
    return {
      chart: {
        subtitle: `${name}. Smoothing is over as many frames as PCBR loads before play.`,
        x: { label: "PCBR's preload, which is half its buffer" },
        y: OVERHEAD,
        series: [curve('without smoothing', labels, plain), curve('with smoothing', labels, smoothed)],
      },
      findings: [
        onOtherTraces("PCBR's steps, for preloads from 1 MB to 0.5 kB", PUBLISHED.steps, steps),
        onOtherTraces('The overhead of envelopes with those steps', PUBLISHED.plain, plain),
        onOtherTraces('The same after smoothing', PUBLISHED.smoothed, smoothed),
        unjudged(
          'On another trace, two buffers can tie',
          ratio.above(
            'A smaller buffer gives PCBR more steps (one row over the last, at worst)',
            least(growth(steps)),
          ),
        ),
        ratio.atMost(
          'Smoothing never adds waste (with over without, at worst)',
          most(ratios(smoothed, plain)),
        ),
        ratio.about(
          'With the smallest buffer the envelope is nearly tight (reserved over used)',
          1 + plain[plain.length - 1],
        ),
      ],
    };
  },
};

const wholeTraces: Experiment = {
  name: 'envelope-2.8',
  title: 'What greedy envelopes waste on whole traces',
  basis: 'solver',
  run(lab) {
    const titles = lab.titles.slice(0, 3);
    const steps = lab.pick([1, 3, 10, 30, 100, 300, 1000, 3000, 10_000], [1, 10, 100, 1000, 10_000]);
    const rows = titles.map(({ video }) => steps.map((count) => overhead(video, count)));
    const burstiness = lab.titles.map(({ video }) => 1 + overhead(video, 1, 'exact'));
    return {
      chart: {
        subtitle: `${describeTitles(titles)}.`,
        x: STEPS,
        y: OVERHEAD,
        series: titles.map(({ name }, index) => curve(name, steps, rows[index])),
      },
      findings: [
        ratio.below(
          'More steps waste less (one count over the one before, at worst)',
          most(rows.flatMap(growth)),
        ),
        onOtherTraces(
          'Peak over mean frame, least and most',
          [6, 18],
          [least(burstiness), most(burstiness)],
          'times',
        ),
      ],
    };
  },
};

export const envelopeFigures = [exactAndGreedy, againstPcbr, wholeTraces];
