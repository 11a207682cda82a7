/**
 * A viewer is tuned to `channel` from `start` to `end`, which may be infinity. It takes whatever the channel
 * carries, from the middle of a transmission too, and keeps what it lacks.
 */
export interface Listen {
  readonly channel: number;
  readonly start: number;
  readonly end: number;
}

/** From clock time `at` on, the viewer plays `speed` media seconds each second. */
export interface SpeedChange {
  readonly at: number;
  readonly speed: number;
}

/**
 * What a viewer does. Listens name channels, not segments, so a reception stays small however finely the
 * video is cut. Viewers who do the same should be given the same object: it is then verified once.
 */
export interface Reception {
  /** The clock time at which playing starts. */
  readonly play: number;
  readonly listens: readonly Listen[];
  /** Where playing starts, for a live event whose beginning is no longer offered. Default 0. */
  readonly from?: number;
  /** In time order, none before `play`. Without any, the viewer plays at normal speed. */
  readonly speeds?: readonly SpeedChange[];
}

/** The clock time at which the viewer plays `position`, and so the time by which it must have it. */
export function playTime(reception: Omit<Reception, 'listens'>, position: number): number {
  let time = reception.play;
  let left = position - (reception.from ?? 0);
  let speed = 1;
  if (!reception.speeds) return time + left;
  for (const change of reception.speeds) {
    const played = (change.at - time) * speed;
    if (played >= left) break;
    left -= played;
    time = change.at;
    speed = change.speed;
  }
  return time + left / speed;
}

/** The clock time at which the viewer reaches the end of `video`. */
export function finishTime(
  reception: Omit<Reception, 'listens'>,
  video: { readonly length: number },
): number {
  return playTime(reception, video.length);
}
