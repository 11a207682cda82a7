import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeBlocks, copyCheckout, inScratchFolder, shell } from '@rondocast/testing';
import { expect, it } from 'vitest';

it('makes a protocol that works everywhere with no other edit, as does the walk-through', () =>
  inScratchFolder((root) => {
    copyCheckout(root);
    const npm = (...args) => shell(root, 'npm', ['-s', ...args]);
    const folder = 'packages/protocols/doubling';
    const checkPackage = () => {
      expect(npm('test', '--', folder, '--reporter=json')).toMatch(
        /"numPassedTests":[1-9]\d+,"numFailedTests":0/,
      );
      npm('run', 'pnpm', '--', 'exec', 'eslint', 'packages/analysis/registry');
      for (const script of ['lint', 'typecheck']) npm('run', script, '--prefix', folder);
      const result = JSON.parse(
        npm('start', '--', 'simulate', 'doubling', '--length', '1h', '--wait', '60s', '--json'),
      );
      expect(result).toMatchObject({ protocol: 'doubling', stalls: 0, faults: [] });
      return result;
    };

    npm('run', 'new-protocol', '--', 'doubling');
    expect(checkPackage().maxClientChannels).toBe(1);
    expect(npm('start', '--', 'serve', '--protocol', 'doubling', '--help')).toContain('--interval');
    const site = readdirSync(join(root, 'apps/web/bundle'), { recursive: true }).filter((file) =>
      file.endsWith('.js'),
    );
    expect(
      site.some((file) => readFileSync(join(root, 'apps/web/bundle', file), 'utf8').includes('doubling')),
    ).toBe(true);
    expect(() => npm('run', 'new-protocol', '--', 'doubling')).toThrow('already a protocol');
    expect(() => npm('run', 'new-protocol', '--', '../up')).toThrow('not a name');

    const [walkThrough] = codeBlocks(readFileSync(join(root, 'CONTRIBUTING.md'), 'utf8'), 'ts');
    writeFileSync(join(root, folder, 'src/protocol.ts'), walkThrough);
    expect(checkPackage().peakChannels).toBe(6);
  }));
