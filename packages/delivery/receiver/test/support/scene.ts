import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { findProtocol, protocols } from '@rondocast/registry';
import { openTitle, type Server, type ServerOptions, startServer, type Terms } from '@rondocast/server';
import { inScratchFolder } from '@rondocast/testing';
import type { LogEntry } from '@rondocast/wire';
import { type GatewayOptions, type SaveOptions, saveTitle, startGateway } from '../../src/index.js';
import { type Film, type FilmOptions, noise, sha256, writeFilm } from './film.js';
import { play, type Script } from './player.js';
import { type HostOptions, VirtualLink } from './virtual-link.js';

export const SERVER = 'http://127.0.0.1:4750';

export { noise, sha256 };

/** The hashes of the files that a media playlist names, in order. */
export async function hashesIn(folder: string, playlist = 'index.m3u8'): Promise<string[]> {
  const text = await readFile(join(folder, playlist), 'utf8');
  const names = Array.from(
    text.matchAll(/^(?:#EXT-X-MAP:URI="(.*)"|([^#\n].*))$/gm),
    (match) => match[1] ?? match[2],
  );
  return Promise.all(names.map(async (name) => sha256(await readFile(join(folder, name)))));
}

/** A server and its viewers on a virtual link. */
export class Scene {
  readonly link = new VirtualLink();
  readonly logs: LogEntry[] = [];
  readonly folder: string;
  readonly log = (entry: LogEntry) => void this.logs.push(entry);
  readonly closers: (() => Promise<void>)[] = [];
  #viewers = 0;
  #gateways = 0;

  constructor(folder: string) {
    this.folder = folder;
  }

  get events(): string[] {
    return this.logs.map(({ event }) => event);
  }

  /** Writes a synthetic title of 2 s segments that differ in size, at about 240 kb/s. Gives their hashes. */
  async film(name = 'film', segments = 8, meanBytes = 60_000): Promise<string[]> {
    const folder = join(this.folder, name);
    await mkdir(folder, { recursive: true });
    const lines = ['#EXTM3U', '#EXT-X-TARGETDURATION:2'];
    for (let index = 0; index < segments; index++) {
      const length = Math.round(meanBytes * (1 + 0.3 * Math.sin(2 * index)));
      await writeFile(join(folder, `${index}.ts`), noise(`${name} ${index}`, length));
      lines.push('#EXTINF:2,', `${index}.ts`);
    }
    await writeFile(join(folder, 'index.m3u8'), [...lines, '#EXT-X-ENDLIST', ''].join('\n'));
    return hashesIn(folder);
  }

  /** Writes a long title. */
  feature(name = 'film', options?: FilmOptions): Promise<Film> {
    return writeFilm(join(this.folder, name), options);
  }

  /** Starts a server of these titles, as `rondo serve` would with no flags. */
  async serveByDeadline(options: ServerOptions = {}, names = ['film']): Promise<Server> {
    const titles = await Promise.all(names.map((name) => openTitle(join(this.folder, name), this.opening)));
    const server = await this.server(options);
    for (const title of titles) server.add(title, { protocol: findProtocol('auto') });
    return server;
  }

  /** The multicast down to IP, and the bodies of the server's answers, in order of time. */
  get traffic(): { time: number; bytes: number; url?: URL }[] {
    const answers = this.link.carried.filter(({ url, isRequest }) => url.origin === SERVER && !isRequest);
    const packets = this.link.sent.map(({ time, datagram }) => ({ time, bytes: datagram.length + 28 }));
    return [...answers, ...packets].sort((a, b) => a.time - b.time);
  }

  /** The bytes that the server sent from `from` until `until`. Outlines are left out: only a real link compresses them. */
  sentBytes(from = 0, until = Infinity): number {
    return this.traffic
      .filter(({ time, url }) => time >= from && time < until && !url?.pathname.endsWith('/outline'))
      .reduce((sum, { bytes }) => sum + bytes, 0);
  }

  /** The most bits that the server sent in any one second. */
  get busiestSecond(): number {
    const { traffic } = this;
    let [most, bytes, first] = [0, 0, 0];
    for (const { time, bytes: more } of traffic) {
      for (bytes += more; traffic[first].time <= time - 0.999; first++) bytes -= traffic[first].bytes;
      most = Math.max(most, bytes);
    }
    return 8 * most;
  }

  get opening() {
    return { cache: join(this.folder, '.cache'), log: this.log };
  }

  async server(options: ServerOptions = {}): Promise<Server> {
    if (options.link ?? options.repairRate) this.link.grain = 0.01;
    const server = await startServer({ ...this.opening, platform: this.link.host(), ...options });
    this.closers.push(() => server.close());
    return server;
  }

  async serve(
    protocol: string,
    terms: Omit<Terms, 'protocol'> = {},
    options: ServerOptions = {},
    name = 'film',
  ) {
    const title = await openTitle(join(this.folder, name), this.opening);
    const server = await this.server(options);
    server.add(title, { protocol: findProtocol(protocol), ...terms });
    return server;
  }

  /** Saves a title, starting `after` seconds from now. */
  async save({
    after = 0,
    url = SERVER,
    ...options
  }: HostOptions & Partial<SaveOptions> & { after?: number; url?: string } = {}) {
    const number = ++this.#viewers;
    const { output = join(this.folder, `.copy-${number}`) } = options;
    await this.link.sleep(after);
    const platform = this.link.host({ address: `10.0.1.${number}`, ...options });
    const summary = await saveTitle(url, { protocols, log: this.log, ...options, output, platform });
    return { ...summary, output, hashes: summary.complete ? await hashesIn(output).catch(() => []) : [] };
  }

  /** Starts a gateway, and gives what a player would use to read from it. */
  async gateway({
    buffer,
    bufferSize,
    token,
    url = SERVER,
    ...host
  }: HostOptions & GatewayOptions & { url?: string } = {}) {
    const number = this.#gateways++;
    const gateway = await startGateway(url, {
      platform: this.link.host({ address: `10.0.3.${number}`, ...host }),
      port: 5000 + number,
      protocols,
      log: this.log,
      buffer: buffer ?? join(this.folder, `.buffer${number || ''}`),
      bufferSize,
      token,
    });
    this.closers.unshift(() => gateway.close());
    const player = this.link.host();
    const get = (path: string, init: RequestInit = {}) => player.fetch(new URL(path, gateway.url), init);
    const watch = ({ title = 'film', ...script }: Omit<Script, 'url'> & { title?: string }) =>
      play(player, { ...script, url: `${gateway.url}/${title}/index.m3u8` });
    const hashOf = async (path: string) => sha256(new Uint8Array(await (await get(path)).arrayBuffer()));
    const segments = async (title = 'film') => {
      const text = await (await get(`${title}/index.m3u8`)).text();
      return (text.match(/^segment.*/gm) ?? []).map((name) => `${title}/${name}`);
    };
    return { gateway, get, hashOf, segments, watch };
  }

  /** One request to the server. A body makes it a POST. */
  call(path: string, body?: unknown, { address = '10.0.2.1', headers = {} } = {}): Promise<Response> {
    const text = typeof body === 'string' ? body : JSON.stringify(body);
    const init = body === undefined ? { headers } : { method: 'POST', body: text, headers };
    return this.link.host({ address }).fetch(new URL(path, SERVER), init);
  }
}

export function inScene(work: (scene: Scene) => Promise<void>): Promise<void> {
  return inScratchFolder((folder) => {
    const scene = new Scene(folder);
    return scene.link.run(async () => {
      try {
        await work(scene);
      } finally {
        for (const close of scene.closers) await close();
      }
    });
  });
}
