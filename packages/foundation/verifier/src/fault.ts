/** The kinds of fault that the verifier finds. */
export type FaultKind =
  /** Part of the video never reaches the viewer. */
  | 'missing'
  /** Part of the video arrives after it is due. */
  | 'late'
  /** A viewer listens or plays before it has asked, or starts elsewhere than it asked to. */
  | 'impossible-viewer'
  /** A viewer plays at under half or over one and a half times normal speed. */
  | 'play-speed'
  /** A viewer waits longer than `limits.wait`. */
  | 'wait'
  /** A viewer receives more at once than `limits.clientChannels`. */
  | 'client-channels'
  /** A viewer holds more than `limits.clientBuffer`. */
  | 'client-buffer'
  /** The server sends more at once than `limits.maxChannels`. */
  | 'max-channels'
  /** The server sends more bits a second than `limits.link`. */
  | 'link'
  /** A channel carries two transmissions at once. */
  | 'double-booked'
  /** A transmission runs backwards, or sends media that the video does not have or does not have yet. */
  | 'impossible-transmission'
  /** A scheduler broke the rules of its output. A saved schedule cannot have this fault. */
  | 'contract';

/** One way in which a schedule is wrong, and where. */
export interface Fault {
  /** Programs should go by this, since messages may be reworded. */
  readonly kind: FaultKind;
  /** A whole sentence. */
  readonly message: string;
  /** The number of the viewer concerned, if the fault is a viewer's. */
  readonly viewer?: number;
  /** The channel concerned, if the fault is a transmission's. */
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
