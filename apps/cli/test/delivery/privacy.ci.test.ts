import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inNamespace, type Namespace } from './support/namespace.js';
import { shortFilm } from './support/topology.js';

const TERMS = ['--protocol', 'fpb', '--wait', '2s'];
const TOKEN = ['--token', 'open-sesame'];
const TLS = ['--tls-cert', 'cert.pem', '--tls-key', 'key.pem'];
const [KEY, OTHER_KEY] = ['5a'.repeat(32), 'a5'.repeat(32)];

const certificate = (host: Namespace, name = '') =>
  host.sh(`openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=test \
    -addext subjectAltName=IP:127.0.0.1 -keyout ${name}key.pem -out ${name}cert.pem 2>&1`);

/** Records every packet whole. The function that it gives ends that. */
async function record(host: Namespace): Promise<() => Promise<Buffer>> {
  const file = join(host.folder, 'all.pcap');
  const dumpcap = await host
    .start(['dumpcap', '-q', '-P', '-i', 'lo', '-B', '32', '-w', file])
    .printed(/File: /);
  return () => dumpcap.stop('SIGINT').then(() => readFile(file));
}

/** The share of the title's pieces of 16 bytes that stand anywhere in a capture. */
function shareFound(title: Buffer, capture: Buffer): number {
  const starts = new Map<number, number>();
  for (let at = 0; at < title.length; at += 16) starts.set(title.readInt32LE(at), at);
  const found = new Set<number>();
  for (let at = 0; at + 16 <= capture.length; at++) {
    const start = starts.get(capture.readInt32LE(at));
    if (start !== undefined && title.compare(capture, at, at + 16, start, start + 16) === 0) found.add(start);
  }
  return found.size / starts.size;
}

test.concurrent.each([
  ['nothing', [], 'http', true],
  ['TLS and encryption', [...TLS, '--encrypt'], 'https', false],
])('with %s, a capture of all traffic holds what it should of the title', (_, flags, scheme, isReadable) =>
  inNamespace(async (host) => {
    const [film] = await Promise.all([shortFilm(host), certificate(host)]);
    const stop = await record(host);
    await host.serve('film', ...TERMS, ...TOKEN, ...flags);
    const copy = await film.saved(
      host.save('copy', `${scheme}://127.0.0.1:4750`, ...TOKEN, '--ca', 'cert.pem'),
    );
    const capture = await stop();
    expect(copy.multicastShare).toBeGreaterThan(0.9);
    expect(capture.length).toBeGreaterThan(film.bytes.length);
    if (isReadable) expect(shareFound(film.bytes, capture)).toBeGreaterThan(0.95);
    else expect(shareFound(film.bytes, capture)).toBe(0);
    for (const text of ['open-sesame', 'FDT-Instance', 'rondo.update'])
      expect(capture.includes(text)).toBe(isReadable);
  }),
);

test.concurrent(
  'on a one-way link the key is given by hand, and a wrong or missing one gets a clear error',
  () =>
    inNamespace(async (host) => {
      const film = await shortFilm(host);
      const server = await (
        await host.serve('film', ...TERMS, ...TOKEN, '--key', KEY)
      ).printed(/rondo:\/\/.*--key KEY/);
      const url = /rondo:\S+/.exec(server.stdout)?.[0] ?? '';
      const watch = (...args: string[]) => host.rondo('watch', url, '--interface', 'lo', ...args);
      const refused = [
        [watch('--key', OTHER_KEY, '--port', '0'), /rondo: the key is wrong.*--key or RONDO_KEY\n$/],
        [watch('--key', OTHER_KEY, '--output', 'wrong'), /rondo: the key is wrong.*--key or RONDO_KEY\n$/],
        [watch('--output', 'none'), /rondo: the multicast is encrypted.*--key or RONDO_KEY\n$/],
      ] as const;
      expect((await film.saved(watch('--key', KEY, '--output', 'copy', '--json'))).multicastShare).toBe(1);
      for (const [gateway, message] of refused) {
        expect(await gateway.exited).toBe(2);
        expect(gateway.stderr).toMatch(message);
      }
      expect(server.stdout + server.stderr).not.toContain(KEY);
      expect(server.stderr).toContain('its key and some media go by plain HTTP');
    }),
);

test.concurrent('each mistake with TLS gets one clear message', () =>
  inNamespace(async (host) => {
    await Promise.all([shortFilm(host), certificate(host), certificate(host, 'other-')]);
    // The server's own files are as Windows saves them.
    await host.sh(
      `for name in cert key; do sed 's/$/\\r/' $name.pem | iconv -t UTF-16 >$name.txt; done; : >empty.pem`,
    );
    await Promise.all([
      host.serve('film', '--tls-cert', 'cert.txt', '--tls-key', 'key.txt'),
      host.serve('film', '--port', '4760'),
    ]);
    const save = (...args: string[]) => ['watch', '--output', 'copy', ...args];
    for (const [args, message] of [
      [['watch', 'https://127.0.0.1:4750'], /is not trusted: self-signed certificate. Give .* with --ca/],
      [save('https://127.0.0.1:4750', '--ca', 'other-cert.pem'), /is not trusted/],
      [save('https://localhost:4750', '--ca', 'cert.pem'), /Use a name or address that the certificate has/],
      [save('https://127.0.0.1:4750', '--ca', 'key.pem'), /must be PEM/],
      [save('http://127.0.0.1:4750'), /If it has TLS, use https:/],
      [save('https://127.0.0.1:4760'), /it does not speak TLS. Try http:/],
      [['serve', '--port', '0', '--tls-cert', 'cert.pem', '--tls-key', 'other-key.pem'], /belong together/],
      [['serve', '--port', '0', '--tls-cert', 'absent.pem', '--tls-key', 'key.pem'], /absent.pem/],
      [['serve', '--port', '0', '--tls-cert', 'empty.pem', '--tls-key', 'key.pem'], /empty.pem: /],
      [['serve', '--port', '0', '--tls-cert', 'cert.pem'], /give both/],
      [['serve', '--port', '0', '--encrypt'], /encryption needs --token/],
    ] as const) {
      const command = host.rondo(...args);
      expect([await command.exited, command.stderr.trim().split('\n').at(-1)]).toEqual([
        2,
        expect.stringMatching(message),
      ]);
    }
  }),
);
