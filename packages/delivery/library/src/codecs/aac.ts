// AAC (ISO/IEC 14496-3).
import { BitReader, type Field, packBits } from './bits.js';

export const AAC_RATES = [
  96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350,
];
const [LOW_COMPLEXITY, SBR, PS] = [2, 5, 29];
const [SINGLE, PAIR, LFE, END] = [0, 1, 3, 7];
/** The elements of a frame, for each channel configuration. */
const ELEMENTS = [
  [],
  [SINGLE],
  [PAIR],
  [SINGLE, PAIR],
  [SINGLE, PAIR, SINGLE],
  [SINGLE, PAIR, PAIR],
  [SINGLE, PAIR, PAIR, LFE],
  [SINGLE, PAIR, PAIR, PAIR, LFE],
];

export interface AacConfig {
  readonly objectType: number;
  /** 0 if the stream has a layout of its own. */
  readonly channels: number;
  /** Absent for the object types whose frames are not of 1,024 or 960 samples. */
  readonly frameSeconds?: number;
  /** A frame that decodes to silence, where one is known. */
  readonly silence?: Buffer;
}

/** A frame in which every channel has no scale factor bands, and so decodes to silence. */
function silentFrame(elements: readonly number[]): Buffer {
  const channel: Field[] = [
    [8, 100],
    [14, 0],
  ];
  const fields = elements.flatMap((element, index): Field[] => {
    const instance = elements.slice(0, index).filter((other) => other === element).length;
    const content: Field[] = element === PAIR ? [[1, 0], ...channel, ...channel] : channel;
    return [[3, element], [4, instance], ...content];
  });
  return packBits(...fields, [3, END]);
}

/** Reads an AudioSpecificConfig. */
export function readAacConfig(config: Uint8Array): AacConfig {
  const bits = new BitReader(config);
  const readType = (): number => {
    const type = bits.read(5);
    return type === 31 ? 32 + bits.read(6) : type;
  };
  const readRate = (): number => {
    const index = bits.read(4);
    return index === 15 ? bits.read(24) : AAC_RATES[index];
  };
  const [objectType, rate, layout] = [readType(), readRate(), bits.read(4)];
  let core = objectType;
  if (objectType === SBR || objectType === PS) {
    readRate();
    core = readType();
  }
  const elements = ELEMENTS.at(layout) ?? [];
  return {
    objectType,
    channels: objectType === PS ? 2 : elements.reduce((sum, element) => sum + (element === PAIR ? 2 : 1), 0),
    frameSeconds: core <= 4 && rate > 0 ? (bits.read(1) ? 960 : 1024) / rate : undefined,
    silence: core === LOW_COMPLEXITY && elements.length > 0 ? silentFrame(elements) : undefined,
  };
}

export function aacConfig(objectType: number, rateIndex: number, layout: number): Buffer {
  return packBits([5, objectType], [4, rateIndex], [4, layout]);
}
