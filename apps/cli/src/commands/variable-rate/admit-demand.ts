import { parse } from 'node:path';
import { type Demand, formatDuration, formatRequestRate, InputError, type Video } from '@rondocast/model';
import { chooseDemand, type DemandFlags } from '../../flags/demand.js';
import { notify } from '../../output/print.js';

export interface CatalogDemandFlags extends DemandFlags {
  skew?: number;
}

const DEFAULT_RATE = 60 / 3600;
/** The thesis simulates call admission for one day. */
const DEFAULT_DURATION = 24 * 3600;

/** Zipf requests over the videos in order, or a log whose titles are matched to them. */
export async function catalogDemand(
  paths: readonly string[],
  videos: readonly Video[],
  flags: CatalogDemandFlags,
): Promise<{ demand: Demand; label: string }> {
  const { matchLogToVideos, zipfDemand } = await import('@rondocast/workload');
  if (flags.habits === 'typical' || flags.timeWatched) {
    throw new InputError(
      'admit reserves whole videos, so it takes neither --habits nor --time-watched; catalog and simulate do',
    );
  }
  if (flags.title !== undefined && videos.length > 1) throw new InputError('--title goes with one video');
  if (flags.requests === undefined && flags.title === undefined) {
    const { rate = DEFAULT_RATE, for: duration = DEFAULT_DURATION, seed, skew } = flags;
    return {
      demand: zipfDemand({ titles: videos.length, rate, duration, seed, skew }),
      label: `random requests at ${formatRequestRate(rate)} for ${formatDuration(duration)}`,
    };
  }
  if (flags.requests === undefined || videos.length === 1) return chooseDemand(flags, videos[0]);

  const { readRequestLogFile } = await import('@rondocast/workload/node');
  const log = await readRequestLogFile(flags.requests, { skipBadRows: flags.skipBadRows });
  const names = paths.map((path) => parse(path).name);
  const { demand, notices } = matchLogToVideos(log, names);
  notify(...log.notices, ...notices);
  return { demand, label: `${flags.requests}, over ${formatDuration(demand.duration)}` };
}
