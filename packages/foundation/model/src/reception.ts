/** As the `channel` of a listen: every channel of the title. */
export const ALL_CHANNELS = -1;

/**
 * A viewer is tuned to `channel` from `start` to `end`, which may be infinity. It takes whatever the channel
 * carries, from the middle of a transmission too, and keeps what it lacks.
 */
export interface Listen {
  /** A channel of the title, from 0, or `ALL_CHANNELS`. */
  readonly channel: number;
  /** The clock time at which the viewer tunes in. */
  readonly start: number;
  /** The clock time at which it tunes out. May be infinity. */
  readonly end: number;
}

/** From clock time `at` on, the viewer plays `speed` media seconds each second. */
export interface SpeedChange {
  /** The clock time of the change. */
  readonly at: number;
  /** A multiple of normal speed. The verifier accepts 0.5 to 1.5. */
  readonly speed: number;
}

/**
 * What a viewer does. Listens name channels, not segments, so a reception stays small however finely the
 * video is cut. Viewers who do the same should be given the same object: it is then verified once.
 */
export interface Reception {
  /** The clock time at which playing starts. */
  readonly play: number;
  /** The channels that the viewer receives, and when. They may overlap, and be in any order. */
  readonly listens: readonly Listen[];
  /** Where playing starts: as asked, or later in a live event whose beginning is no longer offered. Default 0. */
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

/**
 * The clock time at which a stretch stops playing, when its viewer pauses, jumps or leaves at `time`. The stretch
 * was asked for at `asked` and began at `play`. The action is delayed by as much as the start was, so the viewer
 * sees the same media under every protocol. A start that took longer than `wait` cuts the stretch short.
 */
export function stretchStop(
  { asked, play }: { readonly asked: number; readonly play: number },
  time: number,
  wait = Infinity,
): number {
  return Math.max(play, time + Math.min(play - asked, wait));
}
