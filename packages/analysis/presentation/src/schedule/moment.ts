import { formatClock } from '@rondocast/charts';
import { finishTime, formatDuration, speedOf, TIME_TOLERANCE } from '@rondocast/model';
import type { BufferLevel, Schedule, ScheduleViewer } from '@rondocast/verifier';
import { counted } from '../numbers.js';
import type { ScheduleOutput } from './follow-viewer.js';

const covers = ({ start, end }: { start: number; end: number }, time: number): boolean =>
  start <= time + TIME_TOLERANCE && time + TIME_TOLERANCE < end;

function heldAt(levels: readonly BufferLevel[], time: number): number {
  const next = levels.findIndex((level) => level.time > time);
  if (next < 1) return 0;
  const [before, after] = [levels[next - 1], levels[next]];
  return before.held + ((after.held - before.held) * (time - before.time)) / (after.time - before.time);
}

/** What a viewer who was admitted is doing, or nothing once it has played all that it will. */
function stateOf(viewer: ScheduleViewer, schedule: Schedule, time: number): string | undefined {
  const stretches = [{ ...viewer, asked: viewer.arrival }, ...(viewer.jumps ?? [])].flatMap(
    ({ play, ...stretch }) => (play === null ? [] : [{ ...stretch, play }]),
  );
  const current = stretches.find((stretch) => {
    const end = Math.min(stretch.stop ?? Infinity, finishTime(stretch, schedule));
    return time < end && stretch.play < end;
  });
  if (!current) return undefined;
  if (time < current.asked) return 'is paused';
  return time < current.play - TIME_TOLERANCE
    ? `waits ${formatDuration(current.play - time)} more`
    : 'is playing';
}

function viewerAt(
  { schedule, arrivals }: ScheduleOutput,
  index: number,
  levels: readonly BufferLevel[],
  time: number,
): string {
  const viewer = schedule.viewers[index];
  const { arrival, play, listens } = viewer;
  if (time < arrival) return `will ask at ${formatClock(arrival)}`;
  if (play === null) return 'was refused';
  const state = stateOf(viewer, schedule, time);
  const lastAction = arrivals[index].actions?.findLast((action) => action.time <= time)?.kind;
  if (!state)
    return lastAction === 'stop' ? 'has left' : lastAction === 'pause' ? 'is paused' : 'has finished';
  const channels = listens
    .filter((listen) => covers(listen, time))
    .map(({ transmission }) => schedule.transmissions[transmission].channel);
  const named = `channel${channels.length > 1 ? 's' : ''} ${channels.sort((a, b) => a - b).join(', ')}`;
  const hears =
    channels.length === 0 ? 'nothing' : channels.length > 8 ? `${channels.length} channels` : named;
  return `${state}, hears ${hears} and holds ${formatDuration(heldAt(levels, time))}`;
}

/** What is going on at `time`, in words. */
export function describeMoment(
  output: ScheduleOutput,
  viewer: number | undefined,
  levels: readonly BufferLevel[],
  time: number,
): string {
  const streams = output.schedule.transmissions.reduce(
    (sum, sent) => (covers(sent, time) ? sum + speedOf(sent) : sum),
    0,
  );
  const server = `The server sends ${streams > 0 ? counted(streams, 'stream') : 'nothing'}.`;
  return viewer === undefined
    ? server
    : `${server} Viewer ${viewer} ${viewerAt(output, viewer, levels, time)}.`;
}

/** The next time after `time`, or before it, at which a request or a jump comes, or a transmission starts or ends. */
export function stepFrom({ transmissions, viewers }: Schedule, time: number, direction: 1 | -1): number {
  let nearest = Infinity;
  const consider = (event: number): void => {
    const ahead = (event - time) * direction;
    if (ahead > 1e-3 && ahead < nearest) nearest = ahead;
  };
  for (const { start, end } of transmissions) [start, end].forEach(consider);
  for (const { arrival, jumps = [] } of viewers)
    [arrival, ...jumps.map(({ asked }) => asked)].forEach(consider);
  return nearest < Infinity ? time + nearest * direction : time;
}
