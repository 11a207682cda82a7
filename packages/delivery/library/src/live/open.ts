import { InputError } from '@rondocast/model';
import { systemPlatform } from '@rondocast/wire';
import { logNotices, statOf, titleName } from '../titles/open.js';
import { entryPlaylist, isPlaylist, readPresentation } from '../hls/presentation.js';
import { isUnwritten } from '../hls/slices.js';
import { type LiveOptions, LiveTitle, POLL_SECONDS } from './live-title.js';

/** A half-written file can look faulty for a moment, so a fault counts only once it has been seen this many times. */
const PATIENCE_POLLS = 25;

/** Opens a growing HLS playlist, or the folder that has one. It waits until the first segment is there. */
export async function openLiveTitle(path: string, options: LiveOptions = {}): Promise<LiveTitle> {
  const { clock = systemPlatform.clock, signal, log } = options;
  const isFolder = !isPlaylist(path);
  if (isFolder && !(await statOf(path)).isDirectory()) {
    throw new InputError('a live title must be an HLS playlist or its folder', { file: path });
  }
  for (let polls = 0, faults = 0; ; polls++) {
    signal?.throwIfAborted();
    try {
      const presentation = await readPresentation(isFolder ? await entryPlaylist(path) : path, {
        growing: true,
      });
      const title = await LiveTitle.open(options.name ?? titleName(path, isFolder), presentation, options);
      if (title.layout.parts.length > 0) {
        const isNarrowed = title.heading.tracks.length < presentation.playlists.length;
        logNotices(
          title.name,
          isNarrowed ? ['A live event is sent in its best variant only.'] : presentation.notices,
          log,
        );
        return title;
      }
      faults = title.ended ? faults + 1 : 0;
      if (faults >= PATIENCE_POLLS) throw new InputError('has ended with no segments', { file: path });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!isUnwritten(error) && ++faults >= PATIENCE_POLLS) throw error;
    }
    if (polls === 0)
      log?.({ level: 'info', event: 'live-waiting', message: `Waiting for a segment in ${path}.` });
    await clock.sleep(POLL_SECONDS, signal);
  }
}
