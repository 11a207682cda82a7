import { lowerBoundChannels, variableRateVideo } from '@rondocast/model';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { figureChart, formatClock, rateChart, timelineChart, traceChart } from '../src/index.js';
import { reportHtml } from '../src/node/index.js';
import { FAINT, INK, seriesColour } from '../src/theme.js';
import { cornersOf, drawn } from './read-svg.js';

const lineOf = (svg, colour) => cornersOf(svg.all(`g[stroke="${colour}"] path`)[0]);
const points = (...pairs) => pairs.map(([x, y]) => ({ x, y }));

test('log axes place decades evenly, label every tick and leave out what they cannot show', () => {
  const series = [{ name: 'a', points: points([1, 1], [10, 100], [50, 0], [70, NaN], [100, 10_000]) }];
  const svg = drawn(figureChart({ title: 't', x: { log: true }, y: { log: true }, series }));
  const shares = lineOf(svg, seriesColour(0)).flatMap(([x, y]) => [svg.shareX(x), svg.shareY(y)]);
  expect(shares).toEqual([0, 0, 0.5, 0.5, 1, 1].map((share) => expect.closeTo(share, 3)));
  expect(svg.texts()).toEqual(expect.arrayContaining(['5', '50', '10,000']));
});

test('a name has one colour and one legend entry across panels', () => {
  const series = (name) => ({ name, points: points([0, 1], [1, 2]) });
  const svg = drawn(
    figureChart({ title: 't', panels: [{ series: [series('a'), series('b')] }, { series: [series('b')] }] }),
  );
  expect(svg.texts('.legend')).toEqual(['a', 'b']);
  expect([0, 1].map((index) => svg.all(`g[stroke="${seriesColour(index)}"]`).length)).toEqual([1, 2]);
});

test('bars stand on zero', () => {
  const svg = drawn(figureChart({ title: 't', series: [{ name: 'a', points: points(['x', 3], ['y', 6]) }] }));
  const [short, tall] = svg
    .all(`g[fill="${seriesColour(0)}"] rect`)
    .map((bar) => Number(bar.getAttribute('height')));
  expect(tall / short).toBeCloseTo(2);
});

test('any data gives a sound picture', () => {
  const number = fc.oneof(
    fc.integer({ min: -3, max: 3 }),
    fc.double({ min: 1e-9, max: 1e12 }),
    fc.constant(NaN),
  );
  const axis = fc.record({
    log: fc.boolean(),
    unit: fc.constantFrom(undefined, 'duration', 'bitRate', 'share', 'count'),
  });
  const style = fc.constantFrom('line', 'dots', 'step', 'area', 'bound');
  const series = fc.record({
    name: fc.constantFrom('a', 'b'),
    style,
    points: fc.array(fc.record({ x: number, y: number }), { maxLength: 4 }),
  });
  const figure = fc.record({ x: axis, y: axis, series: fc.array(series, { maxLength: 2 }) });
  fc.assert(
    fc.property(figure, (rest) => void drawn(figureChart({ title: 't', ...rest }), 320)),
    { numRuns: 80 },
  );
});

test('the bound is drawn from its formula, and a costly curve does not flatten it', () => {
  const curve = (protocol, meanChannels) => ({
    protocol,
    points: [1 / 3600, 1 / 3.6].map((requestRate) => ({ requestRate, meanChannels })),
  });
  const svg = drawn(
    rateChart({ length: 7200, wait: 60, curves: [curve('cheap', 8), curve('costly', 2000)] }),
  );
  const bound = svg.shareY(lineOf(svg, INK).at(-1)[1]);
  expect(bound / svg.shareY(lineOf(svg, seriesColour(0))[0][1])).toBeCloseTo(
    lowerBoundChannels(7200, 60, 1 / 3.6) / 8,
    3,
  );
  expect(bound).toBeGreaterThan(0.25);
});

test('one spike among 20,000 steps is still drawn, in a small file', () => {
  const timeline = Array.from({ length: 20_000 }, (_, start) => ({
    start,
    end: start + 1,
    meanChannels: start === 12_345 ? 10 : 1,
    peakChannels: 1,
  }));
  const svg = drawn(timelineChart({ timeline }));
  const [x, y] = lineOf(svg, seriesColour(0)).reduce((a, b) => (b[1] < a[1] ? b : a));
  expect([svg.shareX(x), svg.shareY(y)]).toEqual([expect.closeTo(0.617, 2), expect.closeTo(1, 3)]);
  expect(svg.text.length).toBeLessThan(200_000);
});

test('the largest of 90,000 frames touches its envelope', () => {
  const video = variableRateVideo(
    Array.from({ length: 90_000 }, (_, frame) => (frame === 67_501 ? 9e5 : 1e4 + (frame % 7))),
    25,
  );
  const svg = drawn(
    traceChart(video, {
      envelopes: [{ name: 'e', steps: [{ frames: 90_000, bits: 9e5 }] }],
      cuts: [{ name: 'c', ends: [900, 3600] }],
    }),
  );
  const [x, y] = cornersOf(svg.all(`g[fill="${FAINT}"] path`)[0]).reduce((a, b) => (b[1] < a[1] ? b : a));
  expect(svg.shareX(x)).toBeCloseTo(0.75, 2);
  expect(y).toBe(lineOf(svg, seriesColour(1))[0][1]);
  expect(svg.text.length).toBeLessThan(150_000);
});

test("users' text stays text in a picture and in a report", () => {
  const name = '<img src=x> & "q" ]]>\u0001';
  const chart = figureChart({
    title: name,
    y: { label: name },
    series: [{ name, points: points([name, 1]) }],
  });
  const svg = drawn(chart);
  expect(svg.all('img')).toEqual([]);
  expect(svg.texts('.legend')).toEqual([name.replace('\u0001', '\ufffd')]);
  const blocks = [
    { heading: name },
    { text: name },
    { code: name },
    { fields: { [name]: name } },
    { table: { columns: [name], rows: [[name]] } },
    { chart },
  ];
  const html = reportHtml({ title: name, subtitle: name, blocks });
  expect(html).not.toMatch(/<img|<script|<link/);
  expect(html).toContain('<h2>&lt;img src=x&gt; &amp; &quot;q&quot;');
});

test('a clock carries what it rounds up', () => {
  expect([formatClock(59.6), formatClock(3599.96, 1), formatClock(245), formatClock(5.25, 2)]).toEqual([
    '1:00',
    '1:00:00.0',
    '4:05',
    '0:05.25',
  ]);
});
