import { InputError } from '@rondocast/model';
import * as z from 'zod/mini';
import { type Schedule, SCHEDULE_FORMAT, VIEWINGS_FORMAT } from './schedule.js';

const must = (what: string): { error: string } => ({ error: `must be ${what}` });
const number = z.number(must('a number'));
const positive = number.check(z.positive(must('above 0')));
const amount = number.check(z.gte(0, must('0 or more')));
const index = z.int(must('a whole number')).check(z.gte(0, must('0 or more')));
const flag = z.optional(z.boolean(must('true or false')));
const list = <Item extends z.ZodMiniType>(item: Item): z.ZodMiniArray<Item> => z.array(item, must('a list'));
const record = <Shape extends z.core.$ZodLooseShape>(shape: Shape): z.ZodMiniObject<Shape> =>
  z.object(shape, must('an object'));

const title = {
  length: positive,
  live: flag,
  bitsPerSecond: z.optional(positive),
  frames: z.optional(record({ fps: positive, bits: list(amount).check(z.minLength(1, must('not empty'))) })),
};
const limit = z.optional(amount);

const head = {
  format: z.literal([SCHEDULE_FORMAT, VIEWINGS_FORMAT], must(`"${SCHEDULE_FORMAT}" or "${VIEWINGS_FORMAT}"`)),
  protocol: z.optional(z.string(must('text'))),
  ...title,
  titles: z.optional(list(record(title))),
  limits: z.optional(
    record({ wait: limit, clientChannels: limit, clientBuffer: limit, maxChannels: limit, link: limit }),
  ),
  transmissions: list(
    record({
      title: z.optional(index),
      channel: index,
      start: number,
      end: number,
      from: number,
      to: number,
      constantBitRate: flag,
    }),
  ),
};

const speeds = z.optional(list(record({ at: number, speed: positive })));
const viewer = {
  title: z.optional(index),
  arrival: number,
  play: z.nullable(z.number(must('a number, or null for a refused viewer'))),
  listens: z._default(list(record({ transmission: index, start: number, end: number })), []),
  from: z.optional(number),
  speeds,
};
const jump = record({
  asked: number,
  play: z.nullable(z.number(must('a number, or null for a refused jump'))),
  from: amount,
  stop: z.optional(number),
  speeds,
});
const viewing = {
  ...viewer,
  stop: z.optional(number),
  jumps: z.optional(list(jump)),
  holds: z.optional(list(z.tuple([amount, amount], must('a pair of media positions')))),
};

// Version 1 ignores the keys that version 2 adds, as it does any other that it does not know.
const VERSION_1 = record({ ...head, viewers: list(record(viewer)) });
const VERSION_2 = record({ ...head, viewers: list(record(viewing)) });
const SAYS_VERSION_2 = z.object({ format: z.literal(VIEWINGS_FORMAT) });

/** The first index or size in `schedule` that contradicts the rest of it. */
function inconsistency(schedule: Schedule): string | undefined {
  const { transmissions, viewers, titles = [schedule] } = schedule;
  for (const { length, frames } of titles) {
    if (frames && Math.abs(frames.bits.length / frames.fps - length) > 0.5 / frames.fps) {
      return `frames last ${frames.bits.length / frames.fps} s, but length is ${length}`;
    }
  }
  for (const [key, rows] of Object.entries({ transmissions, viewers })) {
    const wrong = rows.findIndex((row) => (row.title ?? 0) >= titles.length);
    if (wrong >= 0) return `${key}[${wrong}].title must be below ${titles.length}, the number of titles`;
  }
  for (const [viewer, { listens, holds = [] }] of viewers.entries()) {
    const backwards = holds.findIndex(([from, to]) => to < from);
    if (backwards >= 0) return `viewers[${viewer}].holds[${backwards}] must not end before it starts`;
    const wrong = listens.findIndex((listen) => listen.transmission >= transmissions.length);
    if (wrong < 0) continue;
    const place = `viewers[${viewer}].listens[${wrong}].transmission`;
    return `${place} must be below ${transmissions.length}, the number of transmissions`;
  }
  return undefined;
}

/** Checks the shape of parsed JSON from any tool. Unknown keys are ignored. `file` is named in errors. */
export function parseSchedule(json: unknown, file?: string): Schedule {
  const result = (SAYS_VERSION_2.safeParse(json).success ? VERSION_2 : VERSION_1).safeParse(json);
  if (!result.success) {
    const [{ path, message }] = result.error.issues;
    throw new InputError(`${z.core.toDotPath(path) || 'a schedule'} ${message}`, { file });
  }
  const reason = inconsistency(result.data);
  if (reason) throw new InputError(reason, { file });
  return result.data;
}
