import { formatDuration, InputError, type Video } from '@rondocast/model';
import { counted } from '@rondocast/presentation/numbers';
import { notify } from '../output/print.js';
import { applyHabits, chooseDemand, type ChosenDemand, type DemandFlags, readLog } from './demand.js';

export interface LibraryFlags extends DemandFlags {
  eachTitle?: boolean;
}

/** The demand and the names of its titles: one video, or with `--each-title` one for each title of the log. */
export async function chooseLibrary(
  flags: LibraryFlags,
  video: Video,
  live = false,
): Promise<ChosenDemand & { names: readonly string[] }> {
  if (!flags.eachTitle) {
    const { demand, label, name = flags.title ?? '' } = await chooseDemand(flags, video, live);
    return { demand, label, names: [name] };
  }
  if (flags.requests === undefined) throw new InputError('--each-title goes with --requests');
  if (live) throw new InputError('--each-title is for stored video');
  const { logCatalogDemand } = await import('@rondocast/workload');
  const log = await readLog(flags.requests, flags);
  const { demand, notices, titles } = logCatalogDemand(log, { lengths: video.length });
  notify(...notices);
  const label = `${counted(titles.length, 'title')} in ${flags.requests}, over ${formatDuration(demand.duration)}`;
  const lengths = titles.map(() => video.length);
  return { ...(await applyHabits({ demand, label }, flags, lengths)), names: titles };
}
