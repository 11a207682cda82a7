// Builds bundle/: a static site that works from any web server, or straight from the disk.
import { cpSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { thirdPartyNotices } from '@rondocast/bundling';

const app = fileURLToPath(new URL('..', import.meta.url));
const aside = join(app, '.turbo', `site-${process.pid}`);

// Plain scripts, since a page opened from the disk may not load modules.
const shared = {
  absWorkingDir: app,
  outdir: aside,
  format: 'iife',
  bundle: true,
  minify: true,
  target: 'es2022',
  conditions: ['@rondocast/source'],
  metafile: true,
  logLevel: 'warning',
};

// Each worker is wrapped in a function. src/work/start-worker.ts says why, and starts it.
const worker = (name) => ({
  entryPoints: { [name]: `src/work/${name}.ts` },
  banner: { js: `(self.rondoWorkers ??= {}).${name} = function () {` },
  footer: { js: '};' },
});
const page = {
  entryPoints: { app: 'src/main.tsx', style: 'src/styles/index.css' },
  loader: { '.woff2': 'file' },
  assetNames: '[name]',
};

const builds = await Promise.all(
  [page, worker('engine'), worker('reader')].map((part) => build({ ...shared, ...part })),
);
// A module that a package leaves out in browsers is listed too, under a name that is not a path.
const inputs = builds
  .flatMap(({ metafile }) => Object.keys(metafile.inputs))
  .filter((file) => !file.startsWith('(disabled):'));
writeFileSync(
  join(aside, 'THIRD-PARTY-NOTICES.txt'),
  thirdPartyNotices(inputs.map((file) => join(app, file))),
);
cpSync(join(app, 'public'), aside, { recursive: true });
rmSync(join(app, 'bundle'), { recursive: true, force: true });
renameSync(aside, join(app, 'bundle'));
