import { RangeSet } from '@rondocast/core';
import {
  finishTime,
  type Listen,
  type Reception,
  speedOf,
  TIME_TOLERANCE,
  type Transmission,
  type Video,
} from '@rondocast/model';
import { ChannelLog } from '@rondocast/verifier';

/**
 * Narrows a reception to the times at which its viewer receives something that it needs. Many protocols keep a viewer
 * tuned to channels that are mostly silent, and reserving all of that time would leave the link half empty.
 */
export class NeededListens {
  readonly #video: Video;
  readonly #log = new ChannelLog();
  readonly #known = new WeakMap<Reception, Reception>();

  constructor(video: Video) {
    this.#video = video;
  }

  /** Takes each transmission as the protocol issues it. */
  add(transmission: Transmission): void {
    this.#log.add(transmission);
  }

  forget(before: number): void {
    this.#log.forget(before);
  }

  /** The reception is left whole unless what has been issued so far already brings the viewer all of the video. */
  narrow(reception: Reception): Reception {
    const narrowed = this.#known.get(reception) ?? { ...reception, listens: this.#needed(reception) };
    this.#known.set(reception, narrowed);
    return narrowed;
  }

  #needed(reception: Reception): readonly Listen[] {
    const hearings = this.#log.heard(reception.listens, finishTime(reception, this.#video));
    // Among copies at the play rate, the one that starts first is first throughout.
    if (hearings.some(({ transmission }) => transmission.constantBitRate || speedOf(transmission) !== 1)) {
      return reception.listens;
    }
    const copies = hearings.map(({ transmission: { channel, start: origin, from }, start, end }) => ({
      listen: { channel, start, end },
      offset: origin - from,
    }));
    const held = new RangeSet();
    const needed: Listen[] = [];
    for (const { listen, offset } of copies.sort((a, b) => a.offset - b.offset)) {
      const [from, to] = [listen.start - offset, listen.end - offset];
      if (offset > reception.play + TIME_TOLERANCE || held.covers(from, to)) continue;
      needed.push(listen);
      held.add(from - TIME_TOLERANCE, to + TIME_TOLERANCE);
    }
    return held.covers(0, this.#video.length) ? needed : reception.listens;
  }
}
