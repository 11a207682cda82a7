import { type Action, type Arrival, InputError, parseDuration } from '@rondocast/model';

export const MOST_VIEWERS = 200;

function parseAction(text: string): Action {
  const [, word, time, position] = /^(jump|pause|leave)-([^-]+)(?:-([^-]+))?$/.exec(text) ?? [];
  if (!word || (word === 'jump') !== (position !== undefined)) {
    throw new InputError(`"${text}" must be jump-TIME-POSITION, pause-TIME or leave-TIME`);
  }
  if (word === 'jump') return { time: parseDuration(time), kind: 'play', position: parseDuration(position) };
  return { time: parseDuration(time), kind: word === 'pause' ? 'pause' : 'stop' };
}

function formatAction(action: Action): string {
  if (action.kind === 'play') return `jump-${action.time}-${action.position}`;
  return `${action.kind === 'pause' ? 'pause' : 'leave'}-${action.time}`;
}

/** Reads the viewers of a link, such as `0,180_jump-600-1800_leave-900`. They come out in order of arrival. */
export function parseViewings(text = ''): Arrival[] {
  const viewings = text.split(',').map((viewing) => {
    const [time, ...actions] = viewing.split('_');
    return {
      time: parseDuration(time),
      title: 0,
      ...(actions.length > 0 && { actions: actions.map(parseAction) }),
    };
  });
  if (viewings.length > MOST_VIEWERS)
    throw new InputError(`This view takes at most ${MOST_VIEWERS} viewers.`);
  return viewings.sort((a, b) => a.time - b.time);
}

export function formatViewings(viewings: readonly Arrival[]): string {
  return viewings.map(({ time, actions = [] }) => [time, ...actions.map(formatAction)].join('_')).join();
}

/** The viewing with `action` in place of all that it did from that time on. */
export function withAction(viewing: Arrival, action: Action): Arrival {
  return {
    ...viewing,
    actions: [...(viewing.actions ?? []).filter(({ time }) => time < action.time), action],
  };
}

/** The lines of a log that gives `rondo simulate` the same viewers. */
export function logLines(viewings: readonly Arrival[]): string[] {
  if (viewings.every(({ actions }) => !actions)) return viewings.map(({ time }) => String(time));
  const rows = viewings.flatMap(({ time, actions = [] }, viewer) =>
    [{ time, kind: 'play', position: 0 } as const, ...actions].map((action) => ({ viewer, action })),
  );
  rows.sort((a, b) => a.action.time - b.action.time);
  const lines = rows.map(({ viewer, action }) =>
    [action.time, viewer, action.kind, action.kind === 'play' ? action.position : ''].join(),
  );
  return ['time,viewer,action,position', ...lines];
}
