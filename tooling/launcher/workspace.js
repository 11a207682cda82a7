import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import { fingerprint } from './fingerprint.js';
import { withLock } from './lock.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const HOME = join(ROOT, '.launcher');
export const PNPM = join(HOME, 'node_modules/pnpm/bin/pnpm.cjs');

const MANIFESTS = ['package.json', 'pnpm-lock.yaml', 'pnpm-workspace.yaml'];
const SOURCES = [...MANIFESTS, 'tsconfig.base.json', 'apps', 'packages', 'tooling/bundling'];

const read = (file) => (existsSync(file) ? readFileSync(file, 'utf8') : undefined);

/**
 * The environment for pnpm and turbo. It puts the pinned pnpm on PATH, and drops the settings that npm passes to
 * scripts.
 */
export function toolEnvironment() {
  const leaked = /^npm_config_(global|prefix|location|loglevel|omit|dry_run|install_links)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !leaked.test(name)));
  const path = Object.keys(env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
  env[path] = [join(HOME, 'node_modules/.bin'), env[path]].join(delimiter);
  return { ...env, TURBO_TELEMETRY_DISABLED: '1' };
}

/** Shows a step's output only when it fails, so that standard output belongs to `rondo`. */
function step(label, command, args, cwd = ROOT) {
  if (process.stderr.isTTY) process.stderr.write(`${label}…\n`);
  const shell = process.platform === 'win32' && command === 'npm';
  const result = spawnSync(command, args, { cwd, env: toolEnvironment(), encoding: 'utf8', shell });
  if (result.status !== 0) {
    throw new Error(`${label} failed.\n${result.error?.message ?? result.stdout + result.stderr}`);
  }
}

export function ensurePnpm() {
  const pinned = JSON.parse(read(join(ROOT, 'package.json'))).packageManager;
  const installed = JSON.parse(read(join(HOME, 'node_modules/pnpm/package.json')) ?? '{}').version;
  if (pinned === `pnpm@${installed}`) return;
  mkdirSync(HOME, { recursive: true });
  writeFileSync(join(HOME, 'package.json'), '{ "private": true }\n');
  step('Fetching pnpm', 'npm', ['install', '--no-audit', '--no-fund', '--ignore-scripts', pinned], HOME);
}

/** Does `work` unless `product` exists and `inputs` are as they were when it was last done. */
function whenStale(name, inputs, product, work) {
  const stamp = join(HOME, `${name}.stamp`);
  const current = fingerprint(ROOT, inputs);
  if (read(stamp) === current && existsSync(join(ROOT, product))) return;
  work();
  writeFileSync(stamp, current);
}

/** Installs the dependencies if they are out of date, and then does `work`. Only one process does so at a time. */
export async function ensureInstalled(work = () => undefined) {
  mkdirSync(HOME, { recursive: true });
  await withLock(join(HOME, 'lock'), () => {
    ensurePnpm();
    whenStale('install', MANIFESTS, 'node_modules/.modules.yaml', () => {
      const flags = ['--frozen-lockfile', '--prod=false', '--config.confirmModulesPurge=false'];
      step('Installing dependencies', process.execPath, [PNPM, 'install', ...flags]);
    });
    work();
  });
}

export function ensureBundle() {
  return ensureInstalled(() =>
    whenStale('bundle', SOURCES, 'apps/cli/bundle/bin/rondo.js', () => {
      step('Building', process.execPath, [PNPM, 'exec', 'turbo', 'run', 'bundle']);
    }),
  );
}
