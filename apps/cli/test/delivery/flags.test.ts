import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { freePort, inScratchFolder, runRondo } from '@rondocast/testing';
import { expect, test } from 'vitest';

// Each of these ends before anything is sent.
test.each([
  [['serve', 'absent.mp4'], 'absent.mp4: no such file or folder'],
  [['serve', '--protocol', 'nope'], 'there is no protocol "nope"'],
  [['serve', '--live'], '--live needs the playlist'],
  [['serve', '--interface', 'nope0'], 'there is no interface "nope0"'],
  [['serve', 'plan.json'], 'plan.json: "a" has no path'],
  [['watch', 'http://127.0.0.1:1', '--allow-origin', 'tv.example.org'], 'must be an origin such as'],
  [['watch', 'http://127.0.0.1:1', '--player-token', ''], 'the player token must be'],
  [
    ['watch', '127.0.0.1:1', '127.0.0.1:2', '127.0.0.1:3', '--token', 'a', '--token', 'b'],
    '2 times for 3 servers',
  ],
  [['watch', 'ftp://127.0.0.1'], 'must be an http://, https:// or rondo:// address'],
])('%j is refused with one message', (args, message) =>
  inScratchFolder(async (cwd) => {
    const plan = { format: 'rondo.catalog/1', titles: [{ name: 'a', protocol: 'auto' }] };
    // As Notepad saves "Unicode".
    await writeFile(join(cwd, 'plan.json'), `\ufeff${JSON.stringify(plan)}`, 'utf16le');
    const { code, stdout, stderr } = runRondo(args[0] === 'serve' ? [...args, '--cache', cwd] : args, {
      cwd,
    });
    expect([code, stdout, stderr.split('\n').length]).toEqual([2, '', 2]);
    expect(stderr).toContain(message);
  }),
);

test('a save names a server that is not there', async () => {
  const url = `http://127.0.0.1:${await freePort()}`;
  expect(runRondo(['watch', url, '--output', 'copy'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`cannot reach ${url}`),
  });
});
