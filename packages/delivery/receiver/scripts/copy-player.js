// The player page must load nothing from elsewhere, so hls.js travels in assets/ with its licence.
// It is named .txt so that linters and formatters leave it alone.
import { copyFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const hls = dirname(createRequire(import.meta.url).resolve('hls.js/package.json'));
copyFileSync(join(hls, 'dist/hls.min.js'), new URL('../assets/hls.min.js.txt', import.meta.url));
copyFileSync(join(hls, 'LICENSE'), new URL('../assets/hls.notice.txt', import.meta.url));
