import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inScratchFolder } from '@rondocast/testing';
import { expect, it } from 'vitest';
import { readTraceFolder } from '../../src/node/index.js';

const TRACE = '1 I 0 5340\n2 P 40 1542\n3 P 80 134\n';

it('reads traces in the order of their names, and names the file and line of one that is damaged', () =>
  inScratchFolder(async (folder) => {
    const files = {
      'b.dat': TRACE,
      'a.dat': TRACE,
      '.hidden': 'x',
      'damaged.dat': `${TRACE}4 P 120 oops\n${TRACE}`,
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    const { traces, notices } = await readTraceFolder(folder, { fps: 25, unit: 'bits' });
    expect(traces.map(({ name }) => name)).toEqual(['a.dat', 'b.dat']);
    expect([...traces[0].video.frames.bits]).toEqual([5340, 1542, 134]);
    expect(notices).toEqual([expect.stringMatching(/^Left out .*damaged\.dat, line 4: /)]);
  }));

it('refuses a folder that is missing, empty, unreadable or a file', () =>
  inScratchFolder(async (folder) => {
    await expect(readTraceFolder(join(folder, 'none'))).rejects.toThrow(/none: no such file or folder/);
    await expect(readTraceFolder(folder)).rejects.toThrow(/holds no traces/);
    writeFileSync(join(folder, 'notes.txt'), 'Nothing to see.\n');
    await expect(readTraceFolder(folder)).rejects.toThrow(/holds no trace that can be read \(.*notes\.txt/);
    await expect(readTraceFolder(join(folder, 'notes.txt'))).rejects.toThrow(/is not a folder/);
  }));
