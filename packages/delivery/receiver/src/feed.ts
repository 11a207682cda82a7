import { type Clock, messageOf, type PlacedFile } from '@rondocast/wire';
import { HTTPException } from 'hono/http-exception';
import { CONTENT_TYPES, fileName, playlistsOf } from './playlists.js';
import type { Viewing } from './viewing.js';

const LOOK_SECONDS = 0.05;
/** A player is taken to want this many parts past the last that it asked for. */
const REACH_PARTS = 2;

function streamOf(chunks: AsyncIterator<Uint8Array, void>): ReadableStream<Uint8Array> {
  return new ReadableStream({
    async pull(controller) {
      const { value } = await chunks.next();
      if (value) controller.enqueue(value);
      else controller.close();
    },
  });
}

/** One title, as players see it. A request that cannot be answered yet is held, never refused. */
export class Feed {
  readonly viewing: Viewing;
  readonly #clock: Clock;
  /** The media segments that players have asked for. */
  readonly #asked = new Set<PlacedFile>();
  fault: string | undefined;

  constructor(viewing: Viewing, clock: Clock) {
    this.viewing = viewing;
    this.#clock = clock;
    viewing.done.then(
      () => (this.fault = viewing.isComplete() ? undefined : 'the title is no longer being received'),
      (error) => (this.fault = messageOf(error)),
    );
  }

  /** Seconds until a player may start without stalling later. Null while the request is not admitted. */
  get startsIn(): number | null {
    const { timeline } = this.viewing;
    if (this.viewing.isComplete()) return 0;
    return timeline ? Math.max(0, timeline.startsAt - timeline.now()) : null;
  }

  async playlist(name: string, signal: AbortSignal): Promise<Response | undefined> {
    const { manifest, layout } = this.viewing;
    // Some players start as soon as they have a playlist, and would then outrun the schedule.
    await this.#until(() => this.startsIn === 0 && this.#listed().some(({ duration }) => duration), signal);
    const files = this.#listed();
    const ended = manifest.ended || this.viewing.isComplete();
    const text = playlistsOf({ manifest, files, ended, peakBitsPerSecond: layout.peakBitsPerSecond }).get(
      name,
    );
    const headers = { 'Content-Type': 'application/vnd.apple.mpegurl', 'Cache-Control': 'no-store' };
    return text === undefined ? undefined : new Response(text, { headers });
  }

  async segment(name: string, signal: AbortSignal): Promise<Response | undefined> {
    const { layout, buffer, files } = this.viewing;
    const file = layout.files.at(Number(/\d+/.exec(name)?.[0]));
    if (!file || fileName(file) !== name || !files.includes(file)) return undefined;
    await this.#until(() => this.startsIn === 0, signal);
    this.#follow(file);
    await this.#until(() => buffer.isVerified(file), signal);
    const headers = {
      'Content-Type': CONTENT_TYPES[file.container],
      'Content-Length': String(file.bytes),
      // The same name may mean other bytes once the title has changed.
      'Cache-Control': 'no-store',
    };
    return new Response(streamOf(buffer.read(file)), { headers });
  }

  /** A growing playlist lists only what is here, since a player gives up on a live segment that is slow. */
  #listed(): PlacedFile[] {
    const { files, manifest, buffer } = this.viewing;
    const lacking = manifest.ended ? undefined : files.find((file) => !buffer.isVerified(file));
    return lacking ? files.filter(({ position }) => position < lacking.position) : files;
  }

  /** Players read far ahead of what they show, so only a request out of sequence is a jump. */
  #follow(file: PlacedFile): void {
    const { timeline, files, layout, manifest, buffer } = this.viewing;
    const playhead = timeline?.playhead;
    if (!playhead || file.duration === undefined || !manifest.ended) return;
    const before = files.findLast(
      ({ track, index, duration }) => track === file.track && index < file.index && duration !== undefined,
    );
    const inSequence = !before || this.#asked.has(before);
    this.#asked.add(file);
    if (manifest.tracks[file.track]?.type === 'subtitles') return;
    const skippedEarlier = file.position < playhead.from && !buffer.isVerified(file);
    if (!inSequence || skippedEarlier) this.viewing.jump(file);
    if (file.track === 0) playhead.reach = file.position + REACH_PARTS * layout.longestPart;
  }

  async #until(holds: () => boolean, signal: AbortSignal): Promise<void> {
    while (!holds()) {
      if (this.fault) throw new HTTPException(502, { message: this.fault });
      if (signal.aborted) throw new HTTPException(408);
      await this.#clock.sleep(LOOK_SECONDS);
    }
  }
}
