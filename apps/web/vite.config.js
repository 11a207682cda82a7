// The development server of `npm run dev`. The site itself is built by scripts/bundle.js.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defaultClientConditions, defineConfig } from 'vite';

const app = fileURLToPath(new URL('.', import.meta.url));

/** Points the site's own page at the sources. Its security policy goes, since it would block Vite's WebSocket. */
const pageFromSource = {
  name: 'page-from-source',
  transformIndexHtml: {
    order: 'pre',
    handler: (html) =>
      html
        .replace(/<meta\s+http-equiv="Content-Security-Policy"[^>]*>/, '')
        .replace(/<link rel="preload"[^>]*>/, '')
        .replace('href="style.css"', 'href="/src/styles/index.css"')
        .replace('src="app.js" defer', 'type="module" src="/src/main.tsx"'),
  },
};

export default defineConfig({
  root: join(app, 'public'),
  publicDir: false,
  appType: 'mpa',
  plugins: [pageFromSource],
  resolve: {
    conditions: ['@rondocast/source', ...defaultClientConditions],
    alias: {
      '/src': join(app, 'src'),
      './start-worker.js': join(app, 'src/work/start-worker.dev.ts'),
    },
  },
  // Vite reloads the page when it meets a new dependency, so it is shown the workers' dependencies at the start.
  optimizeDeps: { entries: ['../src/main.tsx', '../src/work/{engine,reader}.ts'] },
  server: { host: '127.0.0.1' },
});
