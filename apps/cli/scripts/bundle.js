// Builds bundle/: the command with all its dependencies, so that it installs and runs without node_modules.
import {
  cpSync,
  existsSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { thirdPartyNotices } from '@rondocast/bundling';

const app = fileURLToPath(new URL('..', import.meta.url));
// Built aside and moved into place, so that a failed build leaves the last one working.
const out = join(app, '.turbo', `bundle-${process.pid}`);
const scope = join(app, 'node_modules/@rondocast');
const packages = readdirSync(scope).map((name) => join(scope, name));

// Code finds a worker beside itself and an asset in ../assets, both in its own package and in the bundle.
const workers = packages
  .filter((folder) => existsSync(join(folder, 'src')))
  .flatMap((folder) =>
    readdirSync(join(folder, 'src'), { recursive: true }).map((file) => join(folder, 'src', file)),
  )
  .filter((file) => file.endsWith('.thread.ts'));

/** koffi loads a native module, so it travels as files. Where that is missing or of another platform, sending is only slower. */
function copyKoffi(target) {
  const koffi = join(realpathSync(join(scope, 'wire')), 'node_modules/koffi');
  if (!existsSync(koffi)) return;
  const natives = join(realpathSync(koffi), '../@koromix');
  const filter = (file) => /\.cjs$|package\.json$|LICENSE/.test(file) || statSync(file).isDirectory();
  cpSync(koffi, join(target, 'koffi'), { recursive: true, dereference: true, filter });
  if (existsSync(natives)) cpSync(natives, join(target, '@koromix'), { recursive: true, dereference: true });
}

const { metafile } = await build({
  absWorkingDir: app,
  entryPoints: [
    { in: 'src/main.ts', out: 'rondo' },
    ...workers.map((file) => ({ in: file, out: basename(file, '.ts') })),
  ],
  outdir: join(out, 'bin'),
  bundle: true,
  // Each command loads only what it uses.
  splitting: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  conditions: ['@rondocast/source', 'module'],
  mainFields: ['module', 'main'],
  banner: {
    js: "import { createRequire as newRequire } from 'node:module'; const require = newRequire(import.meta.url);",
  },
  metafile: true,
  logLevel: 'warning',
});

for (const assets of packages.map((folder) => join(folder, 'assets')).filter(existsSync)) {
  cpSync(assets, join(out, 'assets'), { recursive: true, force: false, errorOnExist: true });
}
copyKoffi(join(out, 'node_modules'));
// Turbo builds the site first. It carries the notices for its own dependencies.
cpSync(join(scope, 'web/bundle'), join(out, 'web'), { recursive: true });
writeFileSync(join(out, 'package.json'), '{ "type": "module" }\n');
writeFileSync(
  join(out, 'THIRD-PARTY-NOTICES.txt'),
  'The notices for the web app are in web/THIRD-PARTY-NOTICES.txt, that for hls.js in assets/hls.notice.txt, and ' +
    'that for koffi in node_modules/koffi/LICENSE.txt.\n\n' +
    thirdPartyNotices(Object.keys(metafile.inputs).map((file) => join(app, file))),
);
rmSync(join(app, 'bundle'), { recursive: true, force: true });
renameSync(out, join(app, 'bundle'));
