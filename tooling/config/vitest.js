import process from 'node:process';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { slowestFirst } from './slowest-first.js';

const TESTS = '{apps,packages,tooling}/**/test/**';
const GENERATED = ['**/node_modules/**', '**/dist/**', '**/bundle/**', '**/template/**'];

const delivery = (name) => `apps/cli/test/delivery/${name}.ci.test.ts`;

/** These suites send and play in real time, so they fail on a machine that is busy with other work. */
export const REAL_TIME = [delivery('**/*'), 'apps/cli/test/web-server.ci.test.ts'];

/** How many real-time suites run side by side. They spend most of their time waiting. */
const SIDE_BY_SIDE = 2;

/** These real-time suites need much of the processor themselves, so each has the machine to itself. */
export const ALONE = ['crowd', 'viewers', 'players', 'page'].map(delivery);

/** These start first, in this order, so that no long suite is left to run while the other cores are idle. */
export const SLOWEST = [
  'tooling/release/test/release.ci.test.ts',
  'tooling/scaffold/test/scaffold.ci.test.ts',
  'apps/cli/test/reproduce.ci.test.ts',
  'apps/web/test/app.ci.test.ts',
  'apps/web/test/dev.ci.test.ts',
];

const beside = (file) => fileURLToPath(new URL(file, import.meta.url));

/** Projects do not inherit from the root, since an inherited `maxWorkers` would override the flag `--maxWorkers`. */
const project = ({ exclude = [], timeout, ...test }) => ({
  // Tests read other packages from source, so nothing has to be built first.
  ssr: { resolve: { conditions: ['@rondocast/source', 'node'] } },
  test: {
    ...test,
    exclude: [...GENERATED, ...exclude],
    setupFiles: [beside('seed.js')],
    runner: process.env.RONDO_DATA === 'none' ? beside('without-data.js') : undefined,
    // Timeouts only end a hang. Speed is the benchmarks' job.
    testTimeout: timeout,
    hookTimeout: timeout,
  },
});

/** System tests may need the public data, a browser, Redis or a network namespace. Groups run one after another. */
const system = (groupOrder, test) => project({ ...test, sequence: { groupOrder }, timeout: 900_000 });

export default defineConfig({
  test: {
    sequence: { sequencer: slowestFirst(SLOWEST) },
    maxWorkers: '100%',
    projects: [
      project({
        name: 'unit',
        include: [`${TESTS}/*.test.ts`],
        exclude: ['**/*.ci.test.ts'],
        isolate: false,
        timeout: 180_000,
      }),
      system(1, { name: 'ci', include: [`${TESTS}/*.ci.test.ts`], exclude: [...REAL_TIME, ...ALONE] }),
      system(2, { name: 'ci-real-time', include: REAL_TIME, exclude: ALONE, maxWorkers: SIDE_BY_SIDE }),
      system(3, { name: 'ci-alone', include: ALONE, fileParallelism: false }),
    ],
  },
});
