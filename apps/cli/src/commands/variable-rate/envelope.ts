import type { RateInterval } from '@rondocast/admission';
import { formatBitRate, formatBits, formatDuration, type Video } from '@rondocast/model';
import { counted, percent } from '@rondocast/presentation/numbers';
import { stepTable } from '@rondocast/presentation/text/steps';
import type { Register } from '../../context.js';
import { examples } from '../../flags/examples.js';
import { addReadFlags, chooseVideo, type ReadFlags, VIDEO_ARGUMENT } from '../../flags/video.js';
import { addOutputFlags, type OutputFlags, present } from '../../output/present.js';
import { notify } from '../../output/print.js';
import { fields, table } from '@rondocast/presentation/text/table';
import { addEnvelopeFlags, type EnvelopeFlags } from './envelope-flags.js';

const MODELS = { 'd-bind': 'D-BIND', 'frame-type': 'Frame types' } as const;

interface OtherModel {
  readonly method: keyof typeof MODELS;
  readonly overhead: number;
  readonly stepCount: number;
}

export const envelope: Register = (program) => {
  const command = program
    .command('envelope')
    .description('cover a variable-rate video with a few steps of constant bandwidth')
    .argument('[video]', VIDEO_ARGUMENT)
    .addHelpText(
      'after',
      examples(
        'rondo envelope film.mp4 --steps 100',
        'rondo envelope film.mp4 --steps 20 --smooth 12 --delay 200ms --csv',
        'rondo envelope film.mp4 --steps 8 --method d-bind --smooth 12',
      ),
    );
  addOutputFlags(addReadFlags(addEnvelopeFlags(command)), { csv: true, charts: true });

  command.action(async (path: string | undefined, flags: EnvelopeFlags & ReadFlags & OutputFlags) => {
    const { envelopeOf } = await import('@rondocast/admission');
    const { video, label } = await chooseVideo(path, flags);
    const fitted = envelopeOf(video, flags);
    const { steps, fps, wasteBits, overhead } = fitted;
    const frames = video.frames?.bits.length ?? 0;
    if (flags.steps > frames && flags.method !== 'd-bind')
      notify(`The video has only ${frames} frames, so each gets a step of its own.`);
    const greedy = flags.method === 'exact' ? envelopeOf(video, { ...flags, method: 'greedy' }) : undefined;
    const gap = greedy && (wasteBits > 0 ? greedy.wasteBits / wasteBits - 1 : 0);
    const others = await otherModels(video, flags);
    await present(flags, {
      json: { method: flags.method, ...fitted, greedyWasteBits: greedy?.wasteBits, gap, others },
      rows: () => steps,
      async charts({ traceChart }) {
        const { smoothVideo } = await import('@rondocast/multiplex');
        const smooth = flags.method === 'd-bind' ? undefined : flags.smooth;
        const covered = smooth ? smoothVideo(video, smooth) : video;
        const under = flags.method === 'd-bind' ? 'and the rate that D-BIND reserves' : 'under its envelope';
        const title = `${smooth ? 'Smoothed bit' : 'Bit'} rate ${under}`;
        return [traceChart(covered, { title, subtitle: label, envelopes: [{ name: 'envelope', steps }] })];
      },
      text: () => [
        ...fields({
          Video: label,
          Envelope: `${counted(steps.length, 'step')}, ${flags.method}`,
          Waste: `${formatBits(wasteBits)}, ${percent(overhead)} on top of the video`,
          'Greedy merge':
            gap === undefined
              ? undefined
              : `wastes ${percent(Math.abs(gap))} ${gap < 0 ? 'less once widened' : 'more'}`,
          ...Object.fromEntries(
            others.map((other) => [
              MODELS[other.method],
              `${percent(other.overhead)} on top, in ${counted(other.stepCount, 'step')}`,
            ]),
          ),
        }),
        ...stepTable(steps, fps),
        ...('pairs' in fitted ? ['', ...pairTable(fitted.pairs, fps)] : []),
      ],
    });
  });
};

/** What the older models would reserve under the same flags. Frame types can be told only from key frames. */
async function otherModels(video: Video, flags: EnvelopeFlags): Promise<OtherModel[]> {
  const { envelopeOf } = await import('@rondocast/admission');
  const others: OtherModel[] = [];
  for (const method of ['d-bind', 'frame-type'] as const) {
    if (method === flags.method || (method === 'frame-type' && !video.frames?.keys?.includes(1))) continue;
    const { overhead, steps } = envelopeOf(video, { ...flags, method });
    others.push({ method, overhead, stepCount: steps.length });
  }
  return others;
}

function pairTable(pairs: readonly RateInterval[], fps: number): string[] {
  return table(
    [
      { header: 'Over any', cell: ({ frames }) => formatDuration(frames / fps) },
      { header: 'At most', cell: ({ bits }) => formatBitRate(bits * fps) },
    ],
    pairs,
  );
}
