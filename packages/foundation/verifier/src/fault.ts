export type FaultKind =
  /** Part of the video never reaches the viewer. */
  | 'missing'
  /** Part of the video arrives after it is due. */
  | 'late'
  /** A viewer listens or plays before it has asked, or starts elsewhere than it asked to. */
  | 'impossible-viewer'
  /** A viewer plays at under half or over one and a half times normal speed. */
  | 'play-speed'
  | 'wait'
  | 'client-channels'
  | 'client-buffer'
  | 'max-channels'
  | 'link'
  /** A channel carries two transmissions at once. */
  | 'double-booked'
  /** A transmission runs backwards, or sends media that the video does not have or does not have yet. */
  | 'impossible-transmission'
  /** A scheduler broke the rules of its output. A saved schedule cannot have this fault. */
  | 'contract';

export interface Fault {
  readonly kind: FaultKind;
  /** A whole sentence. */
  readonly message: string;
  readonly viewer?: number;
  readonly channel?: number;
  /** Media seconds. */
  readonly position?: number;
  /** Clock seconds. */
  readonly time?: number;
}

/** A number for a message, to the microsecond and with no trailing zeros. */
export function figure(value: number): string {
  return String(Number(value.toFixed(6)));
}
