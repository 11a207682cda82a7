// What `npm start` and `npm test` run. It has no dependencies, because it is what installs them.
import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';
import { ensureBundle, ensureInstalled, ensurePnpm, PNPM, ROOT, toolEnvironment } from './workspace.js';

/** Runs a Node script on this terminal, passes signals on to it, and ends as it ends. */
function handOver(args, options) {
  const child = spawn(process.execPath, args, { stdio: 'inherit', ...options });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal));
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}

/** The tests of a package read only source, while those of the apps and the tooling run the built command. */
function testsOnlyPackages(args) {
  const firstFlag = args.findIndex((arg) => arg.startsWith('-'));
  const paths = args.filter((arg, index) => firstFlag < 0 || index < firstFlag || arg.includes('/'));
  return paths.length > 0 && paths.every((path) => /^(\.\/)?packages(\/|$)/.test(path));
}

const tasks = {
  async start(args) {
    await ensureBundle();
    handOver([join(ROOT, 'apps/cli/bundle/bin/rondo.js'), ...args], { cwd: process.env.INIT_CWD });
  },
  async test(args) {
    await (testsOnlyPackages(args) ? ensureInstalled() : ensureBundle());
    const vitest = join(ROOT, 'node_modules/vitest/vitest.mjs');
    const mode = args.includes('--watch') ? 'watch' : 'run';
    handOver([vitest, mode, '--project', 'unit', ...args], { cwd: ROOT, env: toolEnvironment() });
  },
  /** Tests, lint and types of each package. Turbo leaves out those whose inputs have not changed since they passed. */
  async check(args) {
    await ensureInstalled();
    const turbo = ['exec', 'turbo', 'run', 'test', 'lint', 'typecheck', 'check:tooling'];
    handOver([PNPM, ...turbo, '--continue', ...args], { cwd: ROOT, env: toolEnvironment() });
  },
  pnpm(args) {
    ensurePnpm();
    handOver([PNPM, ...args], { cwd: ROOT, env: toolEnvironment() });
  },
  /**
   * npm runs this when it installs from a git URL. pnpm also runs it during our own install, and then it does
   * nothing.
   */
  async prepare() {
    if (!process.env.npm_config_user_agent?.startsWith('pnpm')) await ensureBundle();
  },
};

const [task, ...args] = process.argv.slice(2);
try {
  await tasks[task](args);
} catch (error) {
  process.stderr.write(`${error.message}\n`);
  process.exit(3);
}
