import { readFile } from 'node:fs/promises';
import asc from 'assemblyscript/asc';

export const GENERATED_FILE = new URL('../src/kernel.generated.ts', import.meta.url);

/** What the generated file should hold. */
export async function generatedSource() {
  const source = await readFile(new URL('../assembly/kernel.ts', import.meta.url), 'utf8');
  const options = { optimizeLevel: 3, runtime: 'stub', enable: ['simd'], importMemory: true, noAssert: true };
  const { error, stderr, binary } = await asc.compileString(source, options);
  if (error) throw new Error(stderr.toString(), { cause: error });
  const lines = [];
  for (let i = 0; i < binary.length; i += 20) lines.push(`  ${binary.subarray(i, i + 20).join(', ')},`);
  return [
    "// Compiled from assembly/kernel.ts by this package's `generate` script. Do not edit.",
    'export const KERNEL_WASM: readonly number[] = [',
    ...lines,
    '];\n',
  ].join('\n');
}
