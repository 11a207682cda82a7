import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseSchedule, verifySchedule, viewerBuffer } from '../src/index.js';

const folder = new URL('fixtures/', import.meta.url);
const saved = (name) => JSON.parse(readFileSync(new URL(name, folder), 'utf8'));

// Users have files like these. Never edit one: add another for a new version.
it.each(readdirSync(folder))('opens %s whole, and finds it sound', (name) => {
  const schedule = parseSchedule(saved(name));
  expect(schedule).toEqual(saved(name));
  expect(verifySchedule(schedule)).toMatchObject({
    ok: true,
    stalls: 0,
    viewers: saved(name).viewers.length,
  });
});

it('follows the buffer of a viewer who patches 45 s', () => {
  expect(viewerBuffer(parseSchedule(saved('schedule-1-patching.json')), 1)).toEqual([
    { time: 45, held: 0 },
    { time: 90, held: 45 },
    { time: 600, held: 45 },
    { time: 645, held: 0 },
  ]);
});
