import { type Limits, playTime, TIME_TOLERANCE, type Video } from '@rondocast/model';
import { peakBuffer } from './buffer.js';
import { type Fault, type FaultKind, figure } from './fault.js';
import { firstCopies } from './first-copies.js';
import { type Hearing, type Piece, piecesOf } from './pieces.js';
import { firstStall, type Playback, playedPieces, type Stall } from './playback.js';
import { peakChannels } from './server.js';

export interface Viewer extends Playback {
  /** Names the viewer in faults. */
  readonly id: number;
  readonly arrival: number;
  readonly hearings: readonly Hearing[];
}

export interface ViewerReport {
  readonly faults: readonly Fault[];
  readonly stalls: boolean;
  /** The most received at once, in multiples of the play rate. Copies that it already has count too. */
  readonly channels: number;
  /** The most media seconds held and not yet played. */
  readonly buffer: number;
  /** The number of pieces that were examined, as a measure of cost. */
  readonly work: number;
}

/** A buffer is a sum over thousands of pieces, each with its own rounding. */
const BUFFER_TOLERANCE = 1e-4;

/** Without a buffer limit, media at a constant bit rate that is well ahead counts in this many even steps. */
const BUFFER_STEPS = 1024;

function stallFault(viewer: number, { position, due, until, delay }: Stall): Fault {
  const media = `media ${figure(position)} to ${figure(until)} s`;
  const cause =
    delay === Infinity ? `it never receives ${media}` : `${media} comes up to ${figure(delay)} s late`;
  const message = `Viewer ${viewer} stalls at ${figure(due)} s: ${cause}.`;
  return { kind: delay === Infinity ? 'missing' : 'late', message, viewer, position, time: due };
}

function impossibility({ arrival, play, from = 0, speeds = [], hearings }: Viewer, live: boolean): string {
  const asks = `before it asks at ${figure(arrival)} s`;
  if (!(play >= arrival - TIME_TOLERANCE)) return `plays at ${figure(play)} s, ${asks}`;
  const early = hearings.find(({ start }) => start < arrival - TIME_TOLERANCE);
  if (early) return `listens at ${figure(early.start)} s, ${asks}`;
  if (from !== 0 && !(live && from > 0)) return `starts at media ${figure(from)} s, not at the beginning`;
  const inOrder = speeds.every(({ at, speed }, index) => speed > 0 && at >= (speeds[index - 1]?.at ?? play));
  return inOrder ? '' : 'changes speed out of order, or to a speed that is not above 0';
}

/** Checks that one viewer can play `video` to the end without a stall and within `limits`. */
export function checkViewer(viewer: Viewer, video: Video, limits: Limits, live = false): ViewerReport {
  const faults: Fault[] = [];
  const report = (kind: FaultKind, what: string, time: number): void => {
    faults.push({ kind, message: `Viewer ${viewer.id} ${what}.`, viewer: viewer.id, time });
  };
  const cause = impossibility(viewer, live);
  if (cause) report('impossible-viewer', cause, viewer.arrival);

  const longest = limits.clientBuffer === undefined ? video.length / BUFFER_STEPS : 0;
  const isCoarseEnough = ({ end, from, to }: Piece): boolean =>
    to - from <= longest && end <= playTime(viewer, from);
  const pieces = piecesOf(viewer.hearings, video, isCoarseEnough);
  const copies = firstCopies(pieces, viewer.from ?? 0, video.length);
  const played = playedPieces(viewer, video.length);
  const stall = firstStall(copies, played);
  if (stall) faults.push(stallFault(viewer.id, stall));

  const { wait = Infinity, clientChannels = Infinity, clientBuffer = Infinity } = limits;
  const waited = viewer.play - viewer.arrival;
  const channels = peakChannels(viewer.hearings);
  const buffer = peakBuffer(copies, played);
  const over = (limit: number): string => `over the limit of ${figure(limit)}`;
  if (waited > wait + 2 * TIME_TOLERANCE)
    report('wait', `waits ${figure(waited)} s, ${over(wait)} s`, viewer.play);
  if (channels.peak > clientChannels + TIME_TOLERANCE) {
    const what = `receives ${figure(channels.peak)} channels at ${figure(channels.at)} s`;
    report('client-channels', `${what}, ${over(clientChannels)}`, channels.at);
  }
  if (buffer.peak > clientBuffer + BUFFER_TOLERANCE) {
    const what = `holds ${figure(buffer.peak)} s of media at ${figure(buffer.at)} s`;
    report('client-buffer', `${what}, ${over(clientBuffer)} s`, buffer.at);
  }
  return {
    faults,
    stalls: stall !== undefined,
    channels: channels.peak,
    buffer: buffer.peak,
    work: pieces.length,
  };
}
