import { writeFile } from 'node:fs/promises';
import { GENERATED_FILE, generatedSource } from './compile.js';

await writeFile(GENERATED_FILE, await generatedSource());
