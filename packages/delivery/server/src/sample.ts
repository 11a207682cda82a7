import { fileURLToPath } from 'node:url';

/** The path of a short synthetic clip with picture and sound. `assets/sample.txt` says how it was made. */
export function sampleClip(): string {
  return fileURLToPath(new URL('../assets/sample.mp4', import.meta.url));
}
