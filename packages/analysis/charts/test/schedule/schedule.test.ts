import { expect, test } from 'vitest';
import { bufferChart, scheduleChart } from '../../src/index.js';
import { drawn } from '../read-svg.js';

const whole = { channel: 0, start: 0, end: 1800, from: 0, to: 1800 };
const patching = {
  format: 'rondo.schedule/1',
  length: 1800,
  transmissions: [whole, { channel: 5, start: 450, end: 900, from: 0, to: 450 }],
  viewers: [
    { arrival: 0, play: 0, listens: [{ transmission: 0, start: 0, end: 1800 }] },
    {
      arrival: 450,
      play: 450,
      listens: [
        { transmission: 1, start: 450, end: 900 },
        { transmission: 0, start: 450, end: 1800 },
      ],
    },
  ],
};

/** For each row of a group, from the top, the shares of the time axis at which its paint begins and ends. */
function extents(svg, group) {
  const rows = new Map();
  for (const path of svg.all(`${group} path`)) {
    for (const [, from, y, to] of path.getAttribute('d').matchAll(/M([\d.]+) ([\d.]+)H([\d.]+)/g)) {
      rows.set(Number(y), [...(rows.get(Number(y)) ?? []), svg.shareX(Number(from)), svg.shareX(Number(to))]);
    }
  }
  return [...rows]
    .sort(([a], [b]) => a - b)
    .map(([, edges]) => [Math.min(...edges), Math.max(...edges)].map((edge) => Number(edge.toFixed(2))));
}

test('only what the viewer hears is in colour, and only its patch is underlined', () => {
  const without = { ...patching, transmissions: [{ ...whole, channel: 3 }] };
  const svg = drawn(scheduleChart(patching, { viewer: 1, without }));
  expect(extents(svg, '.coloured')).toEqual([
    [0.25, 1],
    [0.25, 0.5],
  ]);
  expect(extents(svg, '.added')).toEqual([[0.25, 0.5]]);
  expect(svg.texts()).toEqual(expect.arrayContaining(['7:30–30:00', '0:00–7:30']));
});

test('of a stream that was extended, the extension is what was added', () => {
  const without = {
    ...patching,
    transmissions: [{ ...whole, end: 900, to: 900 }, patching.transmissions[1]],
  };
  expect(extents(drawn(scheduleChart(patching, { viewer: 1, without })), '.added')).toEqual([[0.5, 1]]);
});

test('segments are numbered only if the transmissions are made of them', () => {
  const numbers = (segments) => drawn(scheduleChart(patching, { segments })).texts('g[font-size="10"]');
  expect(numbers(4)).toEqual(['1', '2', '3', '4', '1']);
  const shifted = { ...patching, transmissions: [{ ...whole, from: 100, end: 1700 }] };
  expect(drawn(scheduleChart(shifted, { segments: 4 })).texts('g[font-size="10"]')).toEqual(['1:40–30:00']);
});

test.each([8, 4000])('40,000 segments on %i channels make a small picture', (channels) => {
  const transmissions = Array.from({ length: 40_000 }, (_, index) => {
    const [start, from] = [Math.floor(index / channels), (index * 7) % 40_000];
    return { channel: index % channels, start, end: start + 1, from, to: from + 1 };
  });
  const chart = scheduleChart(
    { ...patching, length: 40_000, transmissions, viewers: [] },
    { segments: 40_000 },
  );
  const svg = drawn(chart);
  expect(svg.all('*').length).toBeLessThan(200);
  expect(new Set(extents(svg, '.coloured').map(String))).toEqual(new Set(['0,1']));
  if (channels === 8) expect(drawn(chart.during([100, 104])).texts()).toContain(String(800 * 7 + 1));
});

test("a buffer's peak is the patch's length, and a viewer must exist", () => {
  expect(bufferChart(patching, { viewer: 1 }).subtitle).toBe('At most 7.5 min of video');
  drawn(bufferChart({ ...patching, viewers: [{ arrival: 0, play: null, listens: [] }] }, { viewer: 0 }));
  for (const chart of [scheduleChart, bufferChart])
    expect(() => chart(patching, { viewer: 2 })).toThrow('no viewer 2');
});
