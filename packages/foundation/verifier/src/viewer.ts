import { type Limits, TIME_TOLERANCE, type Video } from '@rondocast/model';
import { peakBuffer } from './buffer.js';
import { type Fault, type FaultKind, figure } from './fault.js';
import { type Hearing, type Piece, piecesOf } from './pieces.js';
import { firstDue, firstPlays, firstStall, type Playback, type Stall, usefulCopies } from './playback.js';
import { peakChannels } from './server.js';
import { heldPieces, impossibility, type Viewing } from './viewing.js';

/** The papers' viewer, who plays from the beginning to the end. */
export interface Viewer extends Playback {
  /** Names the viewer in faults. */
  readonly id: number;
  /** The clock time of its request. */
  readonly arrival: number;
  /** All that it receives, as `ChannelLog.heard` gives it. */
  readonly hearings: readonly Hearing[];
}

/** What the check of one viewer found. */
export interface ViewerReport {
  /** Empty if the viewer is served correctly. Only its first stall is reported. */
  readonly faults: readonly Fault[];
  /** Whether any media is missing or late when it is due. */
  readonly stalls: boolean;
  /** The most received at once, in multiples of the play rate. Copies that it already has count too. */
  readonly channels: number;
  /** The most media seconds held and not yet played, of those that it goes on to play. */
  readonly buffer: number;
  /** The slowest and the fastest play speed, counting normal speed. */
  readonly speeds: readonly [slowest: number, fastest: number];
  /** The number of pieces that were examined, as a measure of cost. */
  readonly work: number;
}

/** A buffer is a sum over thousands of pieces, each with its own rounding. */
const BUFFER_TOLERANCE = 1e-4;

/** Without a buffer limit, media at a constant bit rate that is well ahead counts in this many even steps. */
const BUFFER_STEPS = 1024;

/** Outside these play speeds, a schedule could hide a wait or a stall as slow motion. */
const [SLOWEST, FASTEST] = [0.5, 1.5];

function stallFault(viewer: number, { position, due, until, delay }: Stall): Fault {
  const media = `media ${figure(position)} to ${figure(until)} s`;
  const cause =
    delay === Infinity ? `it never receives ${media}` : `${media} comes up to ${figure(delay)} s late`;
  const message = `Viewer ${viewer} stalls at ${figure(due)} s: ${cause}.`;
  return { kind: delay === Infinity ? 'missing' : 'late', message, viewer, position, time: due };
}

/** Whether a stretch starts later than `wait` after it was asked for. */
export function startsLate({ asked, play }: { asked: number; play: number }, wait = Infinity): boolean {
  return play - asked > wait + 2 * TIME_TOLERANCE;
}

/**
 * Checks that a viewer can play every stretch without a stall and within `limits`. Where they cap the server,
 * a jump may have to wait its turn, so only the first stretch is held to the wait.
 */
export function checkViewing(viewing: Viewing, video: Video, limits: Limits): ViewerReport {
  const { id, stretches, hearings } = viewing;
  const faults: Fault[] = [];
  const report = (kind: FaultKind, what: string, time: number): void => {
    faults.push({ kind, message: `Viewer ${id} ${what}.`, viewer: id, time });
  };
  const cause = impossibility(viewing);
  if (cause) report('impossible-viewer', cause, stretches[0].asked);

  const changes = stretches.flatMap(({ speeds = [] }) => speeds);
  const odd = changes.find(({ speed }) => speed < SLOWEST || speed > FASTEST);
  if (odd) {
    const what = `plays at ${Number(odd.speed.toPrecision(6))} times normal speed from ${figure(odd.at)} s`;
    report('play-speed', `${what}, outside ${SLOWEST} to ${FASTEST}`, odd.at);
  }

  const played = firstPlays(stretches, video.length);
  const longest = limits.clientBuffer === undefined ? video.length / BUFFER_STEPS : 0;
  const isCoarseEnough = ({ end, from, to }: Piece): boolean => {
    const due = firstDue(played, from, to);
    return due === Infinity || (to - from <= longest && end <= due);
  };
  const pieces = piecesOf(hearings, video, isCoarseEnough).concat(heldPieces(viewing));
  const copies = usefulCopies(pieces, played);
  const stall = firstStall(copies, played);
  if (stall) faults.push(stallFault(id, stall));

  const { wait = Infinity, clientChannels = Infinity, clientBuffer = Infinity } = limits;
  const capped = (limits.maxChannels ?? limits.link) !== undefined;
  const late = (capped ? stretches.slice(0, 1) : stretches).find((stretch) => startsLate(stretch, wait));
  const channels = peakChannels(hearings);
  const buffer = peakBuffer(copies, played);
  const over = (limit: number): string => `over the limit of ${figure(limit)}`;
  if (late) {
    const what = late === stretches[0] ? '' : ` for its jump at ${figure(late.asked)} s`;
    report('wait', `waits ${figure(late.play - late.asked)} s${what}, ${over(wait)} s`, late.play);
  }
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
    speeds: [
      changes.reduce((least, { speed }) => Math.min(least, speed), 1),
      changes.reduce((most, { speed }) => Math.max(most, speed), 1),
    ],
    work: pieces.length,
  };
}

/** Checks that one viewer can play `video` to the end without a stall and within `limits`. */
export function checkViewer(viewer: Viewer, video: Video, limits: Limits, live = false): ViewerReport {
  const { id, arrival, play, from = 0, speeds, hearings } = viewer;
  const stretches = [{ asked: arrival, play, from, speeds }];
  const report = checkViewing({ id, stretches, hearings }, video, limits);
  if (live || !(from > 0)) return report;
  const message = `Viewer ${id} starts at media ${figure(from)} s, not at the beginning.`;
  return {
    ...report,
    faults: [{ kind: 'impossible-viewer', message, viewer: id, time: arrival }, ...report.faults],
  };
}
