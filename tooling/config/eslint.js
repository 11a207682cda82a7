import { existsSync } from 'node:fs';
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';
import { layerRules } from './layers.js';

// Run from the root, ESLint reads the workspace as one TypeScript program, since a program for each package would
// take three times the time and memory. Run from a package, it reads only that package and what it imports.
const tsconfigRootDir = existsSync('tsconfig.json')
  ? process.cwd()
  : fileURLToPath(new URL('../..', import.meta.url));

export default defineConfig(
  globalIgnores(['**/dist/', '**/bundle/', '**/.turbo/', '.launcher/']),
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: { URL: 'readonly' } } },
  {
    files: ['**/src/**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { project: 'tsconfig.json', tsconfigRootDir } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      eqeqeq: 'error',
    },
  },
  layerRules,
);
