import { RESAVED } from '@rondocast/testing/resave';
import { describe, expect, it } from 'vitest';
import { logCatalogDemand, logDemand, readRequestLog } from '../../src/index.js';

const read = (text, options = {}) => readRequestLog(Buffer.from(text), { file: 'f', ...options });
const arrivalsIn = async (text, length = 5400, options = {}) => [
  ...logDemand(await read(text, options), { length }).demand.arrivals,
];
const play = (time, position) => ({ time, kind: 'play', position });
const [pause, stop] = ['pause', 'stop'].map((kind) => (time) => ({ time, kind }));
const iso = (seconds) => new Date(Date.UTC(2026, 0, 1, 10) + 123 + seconds * 1000).toISOString();

const EVENTS = [
  [0, 'ann', 'play', 0],
  [5, 'bob', 'seek', 812.5],
  [20, 'ann', 'pause'],
  [20, 'ann', 'resume', 20],
  [30, 'bob', 'stop'],
  [31, 'bob', 'stop'],
  [40, 'bob', 'play', 60],
  [50, 'ann', 'stop'],
];
const VIEWINGS = [
  { time: 0, title: 0, from: 0, actions: [pause(20), play(20, 20), stop(50)] },
  { time: 5, title: 0, from: 812.5, actions: [stop(30)] },
  { time: 40, title: 0, from: 60, actions: [] },
];
const record = ([time, viewer, action, position]) => ({
  time: iso(time),
  title: 'x',
  viewer,
  action,
  position,
});
const lines = (head, row, events = EVENTS) => `${head}${events.map(row).join('\n')}\n`;
const cells =
  (separator) =>
  ([time, viewer, action, position = '']) =>
    [time, viewer, action, position].join(separator);

describe('a row for each action', () => {
  it.each(
    Object.entries({
      TSV: lines('time\tviewer\taction\tposition\n', cells('\t')),
      'rows that end early': lines('time,viewer,action,position\n', (event) => event.join(',')),
      spaces: lines('time viewer action position\n', (event) => event.join(' ')),
      'the newest first': lines('time,viewer,action,position\n', cells(','), EVENTS.toReversed()),
      'other names and units': lines(
        'Event;Position (ms);Session ID;Timestamp\n',
        ([time, viewer, action, position]) =>
          `media.${action};${position === undefined ? '' : position * 1000};${viewer};${iso(time)}`,
      ),
      'JSON Lines': lines('', (event) => JSON.stringify({ ...record(event), refused: false })),
      'a JSON list': JSON.stringify(EVENTS.map(record), undefined, 2),
    }),
  )('reads %s, however it was saved', async (_, text) => {
    for (const [name, resave] of Object.entries(RESAVED)) {
      const { demand } = logDemand(await readRequestLog(resave(text)));
      expect([demand.realViewers, ...demand.arrivals], name).toEqual([true, ...VIEWINGS]);
    }
  });

  it('takes each bare request that an older server logged for a whole viewing', async () => {
    const older = `${JSON.stringify({ time: iso(0), title: 'x' })}\n`.repeat(300);
    expect(logDemand(await read(older)).demand.realViewers).toBeUndefined();
    const arrivals = await arrivalsIn(older + lines('', (event) => JSON.stringify(record(event))));
    expect(arrivals).toEqual([...Array(300).fill({ time: 0, title: 0, from: 0, actions: [] }), ...VIEWINGS]);
  });

  it('has real viewers by its columns, whatever its rows do', async () => {
    expect(logDemand(await read('time,viewer,action,position\n0,a,play,0\n')).demand.realViewers).toBe(true);
  });

  it("keeps one viewer's titles apart, and names them", async () => {
    const log = await read(
      'time,viewer,action,position,title\n0,a,play,0,x\n1,a,play,7,y\n2,a,stop,,x\n3,a,stop,,\n',
    );
    const { demand, titles } = logCatalogDemand(log, { lengths: 60 });
    expect([titles, ...demand.arrivals]).toEqual([
      ['x', 'y'],
      { time: 0, title: 0, from: 0, actions: [stop(2)] },
      { time: 1, title: 1, from: 7, actions: [stop(3)] },
    ]);
  });

  it('takes two spellings of a name for one viewer', async () => {
    expect(await arrivalsIn('time,viewer,action,position\n0,Zo\u00eb,play,0\n9,Zoe\u0308,stop,\n')).toEqual([
      { time: 0, title: 0, from: 0, actions: [stop(9)] },
    ]);
  });

  it('resumes where the viewer paused if the log has no positions', async () => {
    expect(await arrivalsIn('time,user,event\n10,a,play\n30,a,pause\n90,a,play\n')).toEqual([
      { time: 10, title: 0, from: 0, actions: [pause(30), play(90, 20)] },
    ]);
  });

  it.each([
    ['9,a,rewind,5', '"rewind" is not an action'],
    ['9,a,seek,', '"seek" needs a position'],
    ['9,a,seek,-5', '"-5" is not a position'],
    ['9,a,seek,soon', '"soon" is not a position'],
    ['9,a,seek,5401', 'the position 5401 s is past the end of the video, at 5400 s'],
    ['9,b,play,5401', 'the position 5401 s is past the end'],
    ['9,,pause,', 'the viewer is missing'],
    ['9,a,,', 'the action is missing'],
  ])('refuses %s with its line, or skips it', async (row, reason) => {
    const text = `time,viewer,action,position\n0,a,play,0\n${row}\n20,a,stop,\n`;
    await expect(arrivalsIn(text)).rejects.toThrow(`f, line 3: ${reason}`);
    expect(await arrivalsIn(text, 5400, { skipBadRows: true })).toEqual([
      { time: 0, title: 0, from: 0, actions: [stop(20)] },
    ]);
  });
});

describe('a row for each viewing', () => {
  it.each([
    'time,watched,from\n0,90,0\n10,30,600',
    'Start Time,Minutes watched,Start position\n0,1.5,\n10,0.5,10:00',
    `date,Duration,offset_ms\n${iso(0)},00:01:30,0\n${iso(10)},00:00:30,600000`,
    `started,stopped,position\n${iso(0)},${iso(90)},0\n${iso(10)},${iso(40)},600`,
    '{"time":0,"watchTime":"PT1M30S"}\n{"time":10,"watchTime":"30s","from":600}',
  ])('reads %j', async (text) => {
    expect(await arrivalsIn(text)).toEqual([
      { time: 0, title: 0, from: 0, actions: [stop(90)] },
      { time: 10, title: 0, from: 600, actions: [stop(40)] },
    ]);
  });

  it.each([
    ['5,-3,0', '"-3" is not a time watched'],
    ['5,,0', 'the time watched is missing'],
    ['5,3,6000', 'the position 6000 s is past the end'],
  ])('refuses %s with its line', async (row, reason) => {
    await expect(arrivalsIn(`time,watched,from\n0,90,0\n${row}\n`)).rejects.toThrow(`f, line 3: ${reason}`);
  });

  it.each([
    'time,watched\n0,yes\n5,no',
    'time,watched (%)\n0,50\n5,70',
    'time,user,action\n0,a,GET\n5,a,GET',
  ])('takes %j for plain requests', async (text) => {
    expect(await arrivalsIn(text)).toEqual([0, 5].map((time) => ({ time, title: 0 })));
  });
});

it('takes the time watched from an access log only when asked', async () => {
  const text = ['index.m3u8', '0.ts', '1.ts', '2.ts']
    .map(
      (name, at) => `192.0.2.1 - - [01/Mar/2024:10:00:${10 + 6 * at} +0000] "GET /a/${name} HTTP/1.1" 200 9`,
    )
    .join('\n');
  expect(await arrivalsIn(text)).toEqual([{ time: 0, title: 0 }]);
  expect(await arrivalsIn(text, 5400, { timeWatched: true })).toEqual([
    { time: 0, title: 0, from: 0, actions: [stop(24)] },
  ]);
  await expect(read('1\n2\n', { timeWatched: true })).rejects.toThrow('does not give the time watched');
});
