// npm run new-protocol -- NAME
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { protocols } from '@rondocast/registry';
import { createPackage, nameFault } from './create-package.js';
import { register } from './register.js';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const [name = ''] = process.argv.slice(2);
const fault = nameFault(
  root,
  name,
  protocols.map((protocol) => protocol.name),
);
if (fault) {
  console.error(`${fault}\nUsage: npm run new-protocol -- NAME`);
  process.exit(2);
}

const pnpm = (...args: string[]): void =>
  void execFileSync(process.execPath, [join(root, 'tooling/launcher/main.js'), 'pnpm', ...args], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });

const folder = createPackage(root, name);
register(root, name);
pnpm('install', '--no-frozen-lockfile', '--prefer-offline');
pnpm('exec', 'prettier', '--write', folder, 'packages/analysis/registry');
console.log(`Made and registered ${folder}. Its scheduler is in src/protocol.ts. Try it:

  npm test -- ${folder}
  npm start -s -- simulate ${name}

Before you commit, rewrite its README.md and docs/protocols/${name}.md, and run "npm run api" and "npm run docs".`);
