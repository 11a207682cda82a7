import { formatBitRate, formatBits, formatDuration } from '@rondocast/model';
import type { VideoDescription } from '@rondocast/trace';
import type { Register } from '../context.js';
import { examples } from '../flags/examples.js';
import { addReadFlags, type ReadFlags, readVideo, VIDEO_ARGUMENT } from '../flags/video.js';
import {
  addOutputFlags,
  type OutputFlags,
  present,
  type Presentation,
  presentCharts,
} from '../output/present.js';
import { notify } from '../output/print.js';
import { fields } from '@rondocast/presentation/text/table';

interface TraceFlags extends ReadFlags, OutputFlags {
  output?: string;
}

const BARS = '▁▂▃▄▅▆▇█';
const MOST_BARS = 60;

/** The bars stand on zero, so that a steady video looks steady. */
function sparkline(rates: readonly number[]): string {
  const top = Math.max(...rates) || 1;
  return rates.map((rate) => BARS[Math.round((rate / top) * (BARS.length - 1))]).join('');
}

function keyFrameText({ keyFrames, gop, fps }: VideoDescription): string {
  if (!gop) return keyFrames === undefined ? 'not marked in this file' : String(keyFrames);
  const longest = gop.longest > gop.usual ? `, at most ${gop.longest}` : '';
  return `${keyFrames}, usually a GOP of ${gop.usual} (${formatDuration(gop.usual / fps)})${longest}`;
}

function descriptionText(format: string, about: VideoDescription, rates: readonly number[]): string[] {
  const { meanBitsPerSecond: mean, peakBitsPerSecond: peak } = about;
  const ratio = mean > 0 ? `, ${(peak / mean).toFixed(1)} times the mean` : '';
  const range = `${formatBitRate(Math.min(...rates))} to ${formatBitRate(Math.max(...rates))}`;
  return fields({
    Format: format,
    Length: formatDuration(about.length),
    Frames: `${about.frames} at ${Number(about.fps.toPrecision(5))} a second`,
    Size: `${formatBits(about.totalBits)}; the largest frame has ${formatBits(about.peakFrameBits)}`,
    'Mean rate': formatBitRate(mean),
    'Peak rate': `${formatBitRate(peak)} in the busiest second${ratio}`,
    'Key frames': keyFrameText(about),
    'Bit rate': sparkline(rates),
    '': `${range}, a bar for each ${formatDuration(about.length / rates.length)}`,
  });
}

export const trace: Register = (program) => {
  const command = program
    .command('trace')
    .description('describe a video, or write its frames as a clean CSV')
    .argument('<file>', VIDEO_ARGUMENT)
    .addHelpText(
      'after',
      examples(
        'rondo trace film.mp4',
        'rondo trace sizes.txt --fps 30 --unit bits',
        'rondo trace hls-folder --output frames.csv',
        'ffprobe -v error -show_packets -of json film.avi | rondo trace -',
      ),
    );
  addReadFlags(command);
  addOutputFlags(command, { csv: true, charts: true })
    .option('--output <file>', 'also save the frames as CSV')
    .action(async (file: string, flags: TraceFlags) => {
      const { bitRateProfile, describeVideo, traceCsv } = await import('@rondocast/trace');
      const { video, format } = await readVideo(file, flags);
      const about = describeVideo(video);
      if (flags.output !== undefined && flags.output !== '-') {
        const { writeAtomically } = await import('@rondocast/model/node');
        await writeAtomically(flags.output, traceCsv(video));
        notify(`Saved ${about.frames} frames to ${flags.output}.`);
      }
      const bars = Math.max(1, Math.min(MOST_BARS, about.frames, Math.floor(video.length)));
      const result: Presentation = {
        json: { format, ...about },
        text: () => descriptionText(format, about, bitRateProfile(video, bars)),
        charts: ({ traceChart }) => [traceChart(video)],
      };
      if (flags.csv || flags.output === '-') {
        await presentCharts(flags, result);
        for (const piece of traceCsv(video)) process.stdout.write(piece);
        return;
      }
      await present(flags, result);
    });
};
