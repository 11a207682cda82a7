import { runRondo } from '@rondocast/testing';
import { expect, it } from 'vitest';

const simulate = (flags) => runRondo(`simulate patching --for 3h ${flags}`.split(' '));

it.each([
  ['--length 1h --client-buffer 500MB', 'A buffer of 500 MB holds 16.7 min of video at 4 Mb/s.'],
  ['--length 1h --client-buffer 500M', '500M is read as 500 minutes of video. For a size, write 500MB.'],
  ['--length 1h --bitrate 4000', 'A bare 4000 is read as 4 kb/s. For more, add a unit, as in 4000kb/s'],
  ['--length 01:30', '01:30 is read as minutes and seconds, which is 90 s.'],
])('says how it read %s', (flags, notice) => {
  expect(simulate(flags)).toMatchObject({ code: 0, stderr: expect.stringContaining(notice) });
});

it('takes a buffer in bytes for the seconds that it holds', () => {
  const resultWith = (buffer) =>
    JSON.parse(simulate(`--length 1h30 --rate 2/h --json --client-buffer ${buffer}`).stdout);
  expect(resultWith('500MB')).toEqual(resultWith('1000s'));
});
