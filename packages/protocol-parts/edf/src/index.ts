/**
 * Sending by deadline: each piece goes out once, when the first present viewer who lacks it needs it.
 *
 * This is a building block for those who write a sender. To plan or simulate, start with
 * `@rondocast/protocol-deadline`.
 *
 * `DeadlineScheduler` follows the protocol contract. `SharedLink` is the capped link inside it, which a real
 * server drives with its own segments as the pieces.
 *
 * ```ts
 * import { Cursor, Listener, SharedLink, Track } from '@rondocast/edf';
 *
 * const track = new Track({ edges: Float64Array.of(0, 2, 4), bits: Float64Array.of(8e6, 6e6) });
 * const link = new SharedLink({ slot: 0.1, airTime: ({ pieces }, piece) => pieces.bits[piece] / 20e6, send: console.log });
 * link.admit(new Cursor(new Listener(track, 0), 0, 1)); // true: it can start at 1 s, and will never stall
 * link.advance(5);
 * ```
 *
 * @packageDocumentation
 */
export { withLeastDelay } from './least-delay.js';
export { cutEvenly, defaultPieceLength, pieceAt, type Pieces } from './pieces.js';
export { DeadlineScheduler, type DeadlineTitle } from './scheduler.js';
export { type LinkSettings, type Sending, SharedLink } from './shared-link.js';
export { Cursor, Listener, Track } from './track.js';
