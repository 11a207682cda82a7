// What `npm run dev` runs. Vite is imported last, because in a fresh clone it has to be installed first.
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import { ensureInstalled } from '../../../tooling/launcher/workspace.js';

try {
  await ensureInstalled();
} catch (error) {
  process.stderr.write(`${error.message}\n`);
  process.exit(3);
}
process.chdir(fileURLToPath(new URL('..', import.meta.url)));
await import('../node_modules/vite/bin/vite.js');
