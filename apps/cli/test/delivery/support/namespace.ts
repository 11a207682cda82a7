import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { setTimeout as sleep } from 'node:timers/promises';
import { inScratchFolder, repositoryRoot, rondoBin } from '@rondocast/testing';
import type { Cast } from './audience.js';

/** Nothing that a test starts outlives this, whatever happens to the test. */
const LIFETIME_SECONDS = 240;

/** Linux shares the processor among sessions first, so a process's own priority counts only within its session. */
const SESSION_PRIORITY = 'test ! -e /proc/self/autogroup || echo -10 >/proc/self/autogroup; exec "$@"';

/** Senders and receivers work in real time, so they go ahead of the browser, ffmpeg and other tests. */
export const NODE = ['nice', '-n', '-10', 'sh', '-c', SESSION_PRIORITY, 'sh', process.execPath];

export class Running {
  stdout = '';
  stderr = '';
  readonly child: ChildProcessWithoutNullStreams;
  readonly exited: Promise<number | null>;

  constructor(command: readonly string[], cwd: string, env = process.env) {
    // In a session of its own, Linux gives it a fair share of the processor. It still dies with the test runner.
    this.child = spawn('setpriv', ['--pdeathsig', 'KILL', ...command], {
      cwd,
      env,
      timeout: LIFETIME_SECONDS * 1000,
      killSignal: 'SIGKILL',
      detached: true,
    });
    this.child.stdout.on('data', (chunk) => (this.stdout += chunk));
    this.child.stderr.on('data', (chunk) => (this.stderr += chunk));
    this.exited = once(this.child, 'close').then(([code]) => code);
  }

  /** Waits until it has printed `pattern`. */
  async printed(pattern: RegExp): Promise<this> {
    let over = false;
    void this.exited.finally(() => (over = true));
    while (!pattern.test(this.stdout) && !pattern.test(this.stderr)) {
      if (over)
        throw new Error(`${this.child.spawnargs.join(' ')} never printed ${pattern}:\n${this.stderr}`);
      await sleep(50);
    }
    return this;
  }

  /** Its standard output. It must exit with 0. */
  async output(): Promise<string> {
    if ((await this.exited) === 0) return this.stdout;
    throw new Error(`${this.child.spawnargs.join(' ')} failed:\n${this.stderr}`);
  }

  async json() {
    return JSON.parse(await this.output());
  }

  stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<number | null> {
    this.child.kill(signal);
    return this.exited;
  }
}

/** A network namespace with a loopback interface and nothing else, so no packet can leave it. */
export class Namespace {
  readonly folder: string;
  readonly #all: Running[];
  readonly #holder: Running;

  constructor(folder: string, all: Running[]) {
    this.folder = folder;
    this.#all = all;
    this.#holder = new Running(
      ['unshare', '-n', 'sh', '-c', 'ip link set lo up mtu 1500 && echo ready && read _'],
      folder,
    );
    all.push(this.#holder);
  }

  get pid(): string {
    return String(this.#holder.child.pid);
  }

  async ready(): Promise<this> {
    await this.#holder.printed(/ready/);
    return this;
  }

  /** A second host, with the same files. */
  neighbour(): Promise<Namespace> {
    return new Namespace(this.folder, this.#all).ready();
  }

  start(command: readonly string[], cwd = this.folder): Running {
    const env = { ...process.env, XDG_CACHE_HOME: `${this.folder}/.cache`, UV_THREADPOOL_SIZE: '16' };
    const running = new Running(['nsenter', '-t', this.pid, '-n', ...command], cwd, env);
    this.#all.push(running);
    return running;
  }

  sh(script: string): Promise<string> {
    return this.start(['sh', '-ec', script]).output();
  }

  rondo(...args: string[]): Running {
    return this.start([...NODE, rondoBin, ...args]);
  }

  /** Runs a script of this folder. */
  script(name: string, ...args: string[]): Running {
    const file = fileURLToPath(new URL(name, import.meta.url));
    const node = [...NODE, '--import', 'tsx', '--conditions', '@rondocast/source'];
    return this.start([...node, file, ...args], repositoryRoot);
  }

  /** Waits until the server has prepared these titles. */
  async prepared(names: readonly string[]): Promise<void> {
    const script = `for (const name of process.argv.slice(1)) {
      while ((await fetch('http://127.0.0.1:4750/titles/' + name + '/outline')).status === 503);
    }`;
    await this.start([process.execPath, '--input-type=module', '-e', script, ...names]).output();
  }

  /** Starts scripted players. */
  cast(players: Cast['players']): Running {
    return this.script('audience.ts', JSON.stringify({ players, folder: this.folder }));
  }

  /** Starts a gateway on port 4751. */
  watch(...args: string[]): Promise<Running> {
    return this.rondo('watch', 'http://127.0.0.1:4750', ...args).printed(/index.m3u8/);
  }

  serve(...args: string[]): Promise<Running> {
    return this.rondo('serve', ...args).printed(/rondo watch|"url"/);
  }

  save(output: string, url = 'http://127.0.0.1:4750', ...args: string[]): Running {
    return this.rondo('watch', url, '--output', output, '--json', ...args);
  }

  get(url: string): Promise<string> {
    const script = 'process.stdout.write(await (await fetch(process.argv[1])).text())';
    return this.start([process.execPath, '--input-type=module', '-e', script, url]).output();
  }

  /** Applies nftables rules to the packets that come in. */
  async filter(...rules: string[]): Promise<void> {
    const table = `table ip test { chain input { type filter hook input priority 0; ${rules.join('; ')}; }; }`;
    await this.start(['nft', table]).output();
  }
}

export function inNamespace(work: (namespace: Namespace) => Promise<void>): Promise<void> {
  return inScratchFolder(async (folder) => {
    const all: Running[] = [];
    try {
      await work(await new Namespace(folder, all).ready());
    } finally {
      await Promise.all(all.map((running) => running.stop('SIGKILL')));
    }
  });
}
