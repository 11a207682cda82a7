import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inScratchFolder, runRondo } from '@rondocast/testing';
import { expect, it } from 'vitest';

const rows = [
  'time,viewer,action,position,title',
  '0,ann,play,0,news',
  '20,bob,play,0,news',
  '30,cy,play,100,"cats, dogs"',
  '60,ann,seek,300,news',
  '90,cy,stop,,"cats, dogs"',
  '100,ann,stop,,news',
  '120,bob,stop,,news',
];
const eachTitle = ['simulate', 'auto', '--length', '10min', '--requests', '-', '--each-title'];

it('serves each title of a log, and what it sends does not depend on later rows', () =>
  inScratchFolder((folder) => {
    const file = join(folder, 'sent.csv');
    const run = (lines) => {
      const { stdout } = runRondo([...eachTitle, '--wait', '0', '--transmissions', file, '--json'], {
        input: lines.join('\n'),
      });
      return { result: JSON.parse(stdout), sent: readFileSync(file, 'utf8').trim().split('\n') };
    };
    const before = (time, sent) =>
      sent.slice(1).flatMap((line) => {
        const [start, end, from] = line.split(',').slice(-4).map(Number);
        return start < time ? [[line.slice(0, 4), start, Math.min(end, time), from]] : [];
      });
    const whole = run(rows);
    expect(whole.result).toMatchObject({ viewers: 3, verified: 3, unicastSeconds: 260, boundSeconds: 220 });
    // Whole pieces are sent, which adds a little at each end of a stretch.
    expect(whole.result.sentSeconds / 220).toBeCloseTo(1, 2);
    expect(whole.result.titles.map(({ name }) => name)).toEqual(['news', 'cats, dogs']);
    expect(whole.sent[0]).toBe('title,channel,start,end,from,to');
    expect(before(60, whole.sent)).toHaveLength(3);
    expect(before(60, run(rows.slice(0, 4)).sent)).toEqual(before(60, whole.sent));
  }));

it('keeps all titles within a link, and saves a schedule that shows it', () =>
  inScratchFolder((folder) => {
    const file = join(folder, 'schedule.json');
    const flags = ['--wait', '10s', '--link', '10Mb/s', '--schedule', file];
    expect(runRondo([...eachTitle, ...flags], { input: rows.join('\n') }).code).toBe(0);
    expect(runRondo(['verify', file]).code).toBe(0);
    expect(runRondo(['verify', file, '--link', '3Mb/s'])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('over the limit of 3 Mb/s'),
    });
  }));

it('counts the refused viewers of a sound schedule', () => {
  const schedule = {
    format: 'rondo.schedule/1',
    length: 9,
    transmissions: [],
    viewers: [{ arrival: 0, play: null }],
  };
  const { code, stdout } = runRondo(['verify', '-'], { input: JSON.stringify(schedule) });
  expect([code, stdout]).toEqual([0, expect.stringContaining('nobody was served: 1 refused')]);
});

it('reports a protocol that stalls as faulty', () =>
  inScratchFolder((folder) => {
    const plugin = join(folder, 'mute.mjs');
    writeFileSync(
      plugin,
      `export const protocols = [{ name: 'mute', summary: 'Sends nothing', options: {}, design: () => ({
        options: {}, guarantees: { wait: 0 }, createScheduler: (output) => ({
          advance() {}, request: ({ viewer, time }) => output.admit(viewer, { play: time, listens: [] }) }) }) }];`,
    );
    const { code, stdout } = runRondo([
      'compare',
      '--length',
      '1min',
      '--plugin',
      plugin,
      '--only',
      'mute,unicast',
    ]);
    expect([code, stdout]).toEqual([1, expect.stringMatching(/These are faulty:\s+mute\s+Viewer 0 stalls/)]);
  }));

it('sweeps typical habits against their own costs', () => {
  const input = '{ length: 10min, protocols: [auto], rates: [100/h], wait: 0 }';
  const [row] = JSON.parse(
    runRondo(['sweep', '-', '--habits', 'typical', '--jobs', '1', '--json'], { input }).stdout,
  ).rows;
  expect(row).toMatchObject({ habits: 'typical', faults: [] });
  expect(row.meanChannels / row.lowerBoundChannels).toBeCloseTo(1, 1);
  expect(row.unicastChannels).toBeLessThan(0.7 * (100 / 6));
});
