import { createCipheriv, createHash } from 'node:crypto';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { findProtocol, protocols } from '@rondocast/registry';
import { openTitle, type Server, type ServerOptions, startServer, type Terms } from '@rondocast/server';
import { inScratchFolder } from '@rondocast/testing';
import type { LogEntry } from '@rondocast/wire';
import { type SaveOptions, saveTitle, startGateway } from '../../src/index.js';
import { type HostOptions, VirtualLink } from './virtual-link.js';

export const SERVER = 'http://127.0.0.1:4750';
export const GATEWAY = 'http://127.0.0.1:4751';

export const sha256 = (bytes: Uint8Array | string) => createHash('sha256').update(bytes).digest('hex');

/** Synthetic bytes that depend only on `seed`. */
export function noise(seed: string, length: number): Buffer {
  return createCipheriv('aes-128-ctr', sha256(seed).slice(0, 16), Buffer.alloc(16)).update(
    Buffer.alloc(length),
  );
}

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

  get opening() {
    return { cache: join(this.folder, '.cache'), log: this.log };
  }

  async server(options: ServerOptions = {}): Promise<Server> {
    if (options.link ?? options.repairRate) this.link.grain = 0.02;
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
  async gateway(host: HostOptions = {}) {
    const platform = this.link.host(host);
    const gateway = await startGateway(SERVER, {
      platform,
      log: this.log,
      buffer: join(this.folder, '.buffer'),
    });
    this.closers.unshift(() => gateway.close());
    const get = (path: string) => platform.fetch(new URL(path, GATEWAY), {});
    const hashOf = async (path: string) => sha256(new Uint8Array(await (await get(path)).arrayBuffer()));
    const segments = async (title = 'film') => {
      const text = await (await get(`${title}/index.m3u8`)).text();
      return (text.match(/^segment.*/gm) ?? []).map((name) => `${title}/${name}`);
    };
    return { gateway, get, hashOf, segments };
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
