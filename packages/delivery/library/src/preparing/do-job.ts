import { forgetGone, trimCache } from '../cache/upkeep.js';
import { prepareHls } from '../hls/prepare-hls.js';
import { isPlaylist } from '../hls/presentation.js';
import type { Job, Outcome } from './jobs.js';
import { prepareFilm } from './prepare-film.js';

/** Blocks the thread that it runs on. */
export async function doJob(job: Job): Promise<Outcome> {
  if (job.depth !== 'tidy') return isPlaylist(job.path) ? prepareHls(job) : prepareFilm(job);
  forgetGone(job.cache);
  trimCache(job.cache, job.cacheBytes);
  return { notices: [], prepared: true };
}
