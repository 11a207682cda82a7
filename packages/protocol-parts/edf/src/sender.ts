import type { Transmission } from '@rondocast/model';
import type { Cursor, Listener, Track } from './track.js';

/** A transmission that has not been given a channel yet. */
export type Run = Omit<Transmission, 'channel'>;

/** Decides when the pieces of one title go out. Times never step back. */
export interface Sender {
  readonly track: Track;
  /** Decides all that starts before `time`. */
  advance(time: number): void;
  /** Starts a cursor at `play`, or up to `patience` seconds later if the link is full. Gives nothing if it is still full then. */
  play(listener: Listener, from: number, play: number, patience: number): Cursor | undefined;
  /** The cursor needs nothing from piece `end` on. */
  cut(cursor: Cursor, end: number): void;
  /** The listener has received `piece` in some other way. */
  hold(listener: Listener, piece: number): void;
  /** Another sender has finished a copy of `piece` that it began at `time`. */
  overhear(piece: number, time: number): void;
}
