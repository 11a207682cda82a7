import { box, u16 } from './boxes.js';
import { audioEntry, type SoundFormat } from './entries.js';

/** The sample entries of uncompressed sound. */
export const PCM_ENTRY = /^(sowt|twos|raw |in24|in32|fl32|fl64|lpcm|ipcm|fpcm|ulaw|alaw)$/;

/** QuickTime's entry for uncompressed sound, which more players know than the later one of ISO. */
export function pcmEntry(
  format: Required<SoundFormat>,
  coding: 'little' | 'big' | 'float',
): Buffer | undefined {
  const { depth, rate } = format;
  const whole = { 8: 'raw ', 16: coding === 'big' ? 'twos' : 'sowt', 24: 'in24', 32: 'in32' };
  const types: Partial<Record<number, string>> = coding === 'float' ? { 32: 'fl32', 64: 'fl64' } : whole;
  const type = types[depth];
  if (!type) return undefined;
  const order = depth > 16 ? [box('enda', u16(coding === 'big' ? 0 : 1))] : [];
  const entry = audioEntry(type, format, ...order);
  // Players then take the rate from the track's timescale.
  if (rate > 0xffff) entry.writeUInt16BE(0, 32);
  return entry;
}
