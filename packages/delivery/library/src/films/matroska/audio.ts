import { AAC_RATES, aacConfig, readAacConfig } from '../../codecs/aac.js';
import { box, u32 } from '../../codecs/boxes.js';
import { audioEntry, mpeg4Entry, OBJECT_TYPES } from '../../codecs/entries.js';
import { pcmEntry } from '../../codecs/pcm.js';
import {
  dolbyFrame,
  dtsFrame,
  FRAME_HEADER_BYTES,
  type FrameReader,
  mpegFrame,
} from '../../codecs/sound-frames.js';
import { vorbisCounter } from '../../codecs/vorbis.js';
import { flacFormat, flacFrame, OPUS_RATE, opusEntry, opusSamples } from '../../codecs/xiph.js';
import { type Element, ID } from './ebml.js';

export interface Sound {
  readonly entry: Buffer;
  readonly rate: number;
  /** The samples in a frame of `bytes`, whose start `head` gives. Absent if only its decoder could tell. */
  readonly samples?: (head: () => Buffer, bytes: number) => number | undefined;
}

const FRAMED: [codec: RegExp, read: FrameReader][] = [
  [/^A_E?AC3/, dolbyFrame],
  [/^A_MPEG\/L[23]/, mpegFrame],
  [/^A_DTS/, dtsFrame],
];
const PCM_CODINGS = {
  'A_PCM/INT/LIT': 'little',
  'A_PCM/INT/BIG': 'big',
  'A_PCM/FLOAT/IEEE': 'float',
} as const;

/** How to carry a sound track in MP4. Returns `undefined` if it cannot be. */
export function matroskaSound(track: Element, firstFrame: () => Buffer | undefined): Sound | undefined {
  const [codec = '', audio, setup] = [
    track.text(ID.codec),
    track.child(ID.audio),
    track.bytes(ID.codecPrivate),
  ];
  const rate = Math.round(audio.float(ID.samplingFrequency) || 8000);
  const format = { rate, channels: audio.uint(ID.channels) ?? 1, depth: audio.uint(ID.bitDepth) ?? 16 };
  const compressed = { ...format, depth: 16 };
  if (codec.startsWith('A_AAC')) {
    const config =
      setup ?? aacConfig(codec.endsWith('MAIN') ? 1 : 2, AAC_RATES.indexOf(rate), format.channels);
    const { frameSeconds } = readAacConfig(config);
    const entry = mpeg4Entry(OBJECT_TYPES.aac, compressed, config);
    return { entry, rate, samples: frameSeconds ? () => frameSeconds * rate : undefined };
  }
  const read = FRAMED.find(([pattern]) => pattern.test(codec))?.[1];
  if (read) {
    const frameIn = (bytes?: Buffer): ReturnType<FrameReader> =>
      bytes && bytes.length >= FRAME_HEADER_BYTES ? read(bytes, 0) : undefined;
    const first = frameIn(firstFrame());
    const samples = (head: () => Buffer): number | undefined => frameIn(head())?.samples;
    return first && { entry: first.entry(), rate: first.rate, samples };
  }
  if (codec in PCM_CODINGS) {
    const entry = pcmEntry(format, PCM_CODINGS[codec as keyof typeof PCM_CODINGS]);
    return entry && { entry, rate, samples: (_, bytes) => (8 * bytes) / format.depth / format.channels };
  }
  if (!setup) return undefined;
  if (codec === 'A_OPUS')
    return { entry: opusEntry(setup), rate: OPUS_RATE, samples: (head) => opusSamples(head()) };
  if (codec === 'A_FLAC')
    return { entry: flacFormat(setup).entry, rate, samples: (head) => flacFrame(head())?.samples };
  if (codec === 'A_VORBIS') {
    const count = vorbisCounter(setup);
    return {
      entry: mpeg4Entry(OBJECT_TYPES.vorbis, compressed, setup),
      rate,
      samples: count && ((head) => count(head()[0])),
    };
  }
  return codec === 'A_ALAC'
    ? { entry: audioEntry('alac', format, box('alac', u32(0), setup)), rate }
    : undefined;
}
