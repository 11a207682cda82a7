// The codecs whose frames each begin with a header that says how long they are.
import { AAC_RATES, aacConfig } from './aac.js';
import { BitReader, packBits } from './bits.js';
import { box } from './boxes.js';
import { audioEntry, mpeg4Entry, OBJECT_TYPES } from './entries.js';

/** Enough for any of the headers. */
export const FRAME_HEADER_BYTES = 12;

export interface SoundFrame {
  readonly bytes: number;
  /** Bytes at its start that MP4 leaves out. */
  readonly skip: number;
  /** 0 for a frame that adds channels to the one before. */
  readonly samples: number;
  readonly rate: number;
  entry(): Buffer;
}

/** Returns `undefined` if no frame starts at `at`. */
export type FrameReader = (bytes: Buffer, at: number) => SoundFrame | undefined;

export const adtsFrame: FrameReader = (bytes, at) => {
  if (bytes[at] !== 0xff || (bytes[at + 1] & 0xf6) !== 0xf0) return undefined;
  const [objectType, rateIndex] = [(bytes[at + 2] >> 6) + 1, (bytes[at + 2] >> 2) & 15];
  const layout = (bytes.readUInt16BE(at + 2) >> 6) & 7;
  const [size, skip] = [(bytes.readUIntBE(at + 3, 3) >> 5) & 0x1fff, bytes[at + 1] & 1 ? 7 : 9];
  const rate = AAC_RATES.at(rateIndex);
  if (!rate || size <= skip) return undefined;
  const format = { rate, channels: layout === 7 ? 8 : layout || 2 };
  const entry = (): Buffer => mpeg4Entry(OBJECT_TYPES.aac, format, aacConfig(objectType, rateIndex, layout));
  return { bytes: size, skip, samples: 1024, rate, entry };
};

const MPEG_KILOBITS = {
  layer2: [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  layer3: [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  lowRates: [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
};

/** MPEG audio, layers II and III. */
export const mpegFrame: FrameReader = (bytes, at) => {
  if (bytes[at] !== 0xff || bytes[at + 1] < 0xe0) return undefined;
  const [version, layer] = [(bytes[at + 1] >> 3) & 3, 4 - ((bytes[at + 1] >> 1) & 3)];
  const table = version < 3 ? 'lowRates' : layer === 2 ? 'layer2' : 'layer3';
  const kilobits = MPEG_KILOBITS[table].at(bytes[at + 2] >> 4);
  const rate = [44100, 48000, 32000, 0][(bytes[at + 2] >> 2) & 3] * [0.25, 0, 0.5, 1][version];
  if (!kilobits || !rate || (layer !== 2 && layer !== 3)) return undefined;
  const samples = layer === 3 && version < 3 ? 576 : 1152;
  const size = Math.floor((samples * kilobits * 125) / rate) + ((bytes[at + 2] >> 1) & 1);
  const format = { rate, channels: bytes[at + 3] >> 6 === 3 ? 1 : 2 };
  return { bytes: size, skip: 0, samples, rate, entry: () => mpeg4Entry(OBJECT_TYPES.mp3, format) };
};

const DOLBY_RATES = [48000, 44100, 32000];
const DOLBY_KILOBITS = [
  32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 448, 512, 576, 640,
];
/** For each audio coding mode, without the low-frequency channel. */
export const DOLBY_CHANNELS = [2, 1, 2, 3, 3, 4, 4, 5];

function ac3Frame(bits: BitReader): SoundFrame | undefined {
  const [, rateCode, sizeCode, version, service, mode] = [16, 2, 6, 5, 3, 3].map((count) => bits.read(count));
  const mixLevels = Number(mode & 1 && mode !== 1) + Number(mode >= 4) + Number(mode === 2);
  bits.read(2 * mixLevels);
  const lfe = bits.read(1);
  const [rate, kilobits] = [DOLBY_RATES.at(rateCode), DOLBY_KILOBITS.at(sizeCode >> 1)];
  if (!rate || !kilobits) return undefined;
  const words = Math.floor((kilobits * 96_000) / rate) + (rate === 44100 ? sizeCode & 1 : 0);
  const entry = (): Buffer => {
    const config = packBits(
      [2, rateCode],
      [5, version],
      [3, service],
      [3, mode],
      [1, lfe],
      [5, sizeCode >> 1],
    );
    return audioEntry('ac-3', { rate, channels: DOLBY_CHANNELS[mode] + lfe }, box('dac3', config));
  };
  return { bytes: 2 * words, skip: 0, samples: 1536, rate, entry };
}

function enhancedAc3Frame(bits: BitReader): SoundFrame | undefined {
  const fields = [2, 3, 11, 2, 2, 3, 1, 5].map((count) => bits.read(count));
  const [type, substream, words, rateCode, blockCode, mode, lfe, version] = fields;
  const rate = rateCode === 3 ? DOLBY_RATES[blockCode] / 2 : DOLBY_RATES[rateCode];
  if (!rate) return undefined;
  const [bytes, samples] = [2 * (words + 1), 256 * (rateCode === 3 ? 6 : [1, 2, 3, 6][blockCode])];
  const entry = (): Buffer => {
    const kilobits = Math.round((bytes * rate) / samples / 125);
    const config = packBits(
      [13, kilobits],
      [3, 0],
      [2, rateCode],
      [5, version],
      [5, 0],
      [3, mode],
      [1, lfe],
      [8, 0],
    );
    return audioEntry('ec-3', { rate, channels: DOLBY_CHANNELS[mode] + lfe }, box('dec3', config));
  };
  return { bytes, skip: 0, samples: type === 1 || substream > 0 ? 0 : samples, rate, entry };
}

/** AC-3 and E-AC-3 (ETSI TS 102 366). */
export const dolbyFrame: FrameReader = (bytes, at) => {
  if (bytes[at] !== 0x0b || bytes[at + 1] !== 0x77 || bytes[at + 5] >> 3 > 16) return undefined;
  const bits = new BitReader(bytes, 8 * (at + 2));
  return bytes[at + 5] >> 3 > 10 ? enhancedAc3Frame(bits) : ac3Frame(bits);
};

const DTS_RATES = [0, 8000, 16000, 32000, 0, 0, 11025, 22050, 44100, 0, 0, 12000, 24000, 48000, 0, 0];

/** The core of DTS (ETSI TS 102 114). */
export const dtsFrame: FrameReader = (bytes, at) => {
  if (bytes[at] !== 0x7f || bytes.readUInt32BE(at) !== 0x7ffe8001) return undefined;
  const bits = new BitReader(bytes, 8 * at + 39);
  const [blocks, size, mode, rateCode, , lfe] = [7, 14, 6, 4, 15, 2].map((count) => bits.read(count));
  const rate = DTS_RATES[rateCode];
  if (!rate || size < 95) return undefined;
  const channels = ([1, 2, 2, 2, 2, 3, 3, 4, 4, 5].at(mode) ?? 6) + Math.sign(lfe);
  const entry = (): Buffer => mpeg4Entry(OBJECT_TYPES.dts, { rate, channels });
  return { bytes: size + 1, skip: 0, samples: 32 * (blocks + 1), rate, entry };
};

/**
 * Finds the first frame of any of these codecs. A header can occur by chance, so a frame counts only if another
 * follows it, or if it fills `bytes` exactly.
 */
export function findFrame(bytes: Buffer): { read: FrameReader; frame: SoundFrame; at: number } | undefined {
  for (let at = 0; at + FRAME_HEADER_BYTES <= bytes.length; at++) {
    for (const read of [adtsFrame, mpegFrame, dolbyFrame, dtsFrame]) {
      const frame = read(bytes, at);
      if (!frame?.samples) continue;
      const next = at + frame.bytes;
      const followed = next + FRAME_HEADER_BYTES <= bytes.length && read(bytes, next)?.rate === frame.rate;
      // Extensions lie between the frames of DTS, whose long sync word is proof enough.
      if (followed || read === dtsFrame || frame.bytes === bytes.length) return { read, frame, at };
    }
  }
  return undefined;
}
