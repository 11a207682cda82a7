import type { Layout, PlacedFile } from '@rondocast/wire';

/**
 * Where a player is, or would be if one were attached. It sets the deadlines for repair, and counts stalls.
 * Times are on the clock of its timeline.
 */
export class Playhead {
  readonly #layout: Layout;
  /** When media second 0 plays, or would have played. */
  #origin: number;
  /** The first file from `from` on that is not yet whole. */
  #next = 0;
  #stalled = false;
  /** The wait for the target of a jump is no stall. */
  #seeking = false;
  /** Where play last started, in media seconds. */
  from = 0;
  /** A player that has paused asks for no more, so nothing past this position is urgent. */
  reach = Infinity;
  stalls = 0;
  stallSeconds = 0;

  constructor(layout: Layout, from: number, startsAt: number) {
    this.#layout = layout;
    this.#origin = startsAt - from;
    this.#moveTo(from);
  }

  position(now: number): number {
    return now - this.#origin;
  }

  /** The player has gone to `position`. */
  jump(position: number, now: number): void {
    this.#origin = now - position;
    this.#moveTo(position);
    this.#seeking = true;
  }

  /** Holds the playhead at the first file that is not whole. */
  update(now: number, isWhole: (file: PlacedFile) => boolean): void {
    const { files } = this.#layout;
    for (; this.#next < files.length && isWhole(files[this.#next]); this.#next++) {
      const nextPart = files.at(this.#next + 1)?.position !== files[this.#next].position;
      if (nextPart) this.#stalled = this.#seeking = false;
    }
    const waitingAt = files.at(this.#next)?.position ?? Infinity;
    const late = this.position(now) - waitingAt;
    if (late <= 0) return;
    this.#origin += late;
    if (this.#seeking || waitingAt > this.reach) return;
    if (!this.#stalled) this.stalls++;
    this.#stalled = true;
    this.stallSeconds += late;
  }

  #moveTo(position: number): void {
    const { files } = this.#layout;
    const index = files.findIndex((file) => file.position >= position);
    this.#next = index < 0 ? files.length : index;
    this.from = position;
  }
}
