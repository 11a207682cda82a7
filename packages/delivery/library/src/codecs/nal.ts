// H.264 and H.265 as a byte stream (Annex B), which is how MPEG-TS holds them.
import { BitReader } from './bits.js';
import { box, u16, u32, u8 } from './boxes.js';
import { videoEntry } from './entries.js';

const START_CODE = Buffer.of(0, 0, 1);

export interface NalCodec {
  /** Whether decoding can start at the picture that is made of `units`. */
  isKey(units: readonly Buffer[]): boolean;
  /** Returns `undefined` unless `units` hold the parameter sets. */
  entry(units: readonly Buffer[]): Buffer | undefined;
}

/** The units in `bytes`, as views of it. */
export function nalUnits(bytes: Buffer): Buffer[] {
  const units: Buffer[] = [];
  for (let at = bytes.indexOf(START_CODE); at >= 0;) {
    const start = at + START_CODE.length;
    at = bytes.indexOf(START_CODE, start);
    let end = at < 0 ? bytes.length : at;
    while (end > start && bytes[end - 1] === 0) end--;
    if (end > start) units.push(bytes.subarray(start, end));
  }
  return units;
}

const unescaped = (unit: Buffer): Uint8Array =>
  unit.filter((byte, at) => !(byte === 3 && unit[at - 1] === 0 && unit[at - 2] === 0));

const withLengths = (units: readonly Buffer[]): Buffer[] => units.flatMap((unit) => [u16(unit.length), unit]);

function skipCodes(bits: BitReader, count: number): void {
  for (let done = 0; done < count; done++) bits.golomb();
}

/** The size that is left after cropping, whose units depend on how colour is sampled. */
function cropped(
  bits: BitReader,
  width: number,
  height: number,
  chroma: number,
  fields = 1,
): [number, number] {
  if (!bits.read(1)) return [width, height];
  const [across, down] = [bits.golomb() + bits.golomb(), bits.golomb() + bits.golomb()];
  return [
    width - across * (chroma === 1 || chroma === 2 ? 2 : 1),
    height - down * (chroma === 1 ? 2 : 1) * fields,
  ];
}

function skipScalingLists(bits: BitReader, count: number): void {
  for (let list = 0; list < count; list++) {
    if (!bits.read(1)) continue;
    for (let index = 0, scale = 8; index < (list < 6 ? 16 : 64) && scale !== 0; index++) {
      const code = bits.golomb();
      scale = (scale + (code & 1 ? (code + 1) / 2 : -code / 2) + 256) % 256;
    }
  }
}

const PIXEL_SHAPES =
  '1:1 1:1 12:11 10:11 16:11 40:33 24:11 20:11 32:11 80:33 18:11 15:11 64:33 160:99 4:3 3:2 2:1';

function avcEntry(sequences: Buffer[], pictures: Buffer[]): Buffer {
  const [sps] = sequences;
  const bits = new BitReader(unescaped(sps), 32);
  bits.golomb();
  let [chroma, extension] = [1, u8()];
  if (![66, 77, 88].includes(sps[1])) {
    chroma = bits.golomb();
    if (chroma === 3) bits.read(1);
    extension = u8(0xfc | chroma, 0xf8 | bits.golomb(), 0xf8 | bits.golomb(), 0);
    if (bits.read(2) & 1) skipScalingLists(bits, chroma === 3 ? 12 : 8);
  }
  bits.golomb();
  const orderType = bits.golomb();
  if (orderType === 0) bits.golomb();
  if (orderType === 1) {
    bits.read(1);
    skipCodes(bits, 2);
    skipCodes(bits, bits.golomb());
  }
  bits.golomb();
  bits.read(1);
  const [columns, rows, fields] = [bits.golomb() + 1, bits.golomb() + 1, 2 - bits.read(1)];
  bits.read(fields);
  const [width, height] = cropped(bits, 16 * columns, 16 * rows * fields, chroma, fields);
  const shapeCode = bits.read(1) && bits.read(1) ? bits.read(8) : 0;
  const named = (PIXEL_SHAPES.split(' ').at(shapeCode) ?? '1:1').split(':').map(Number);
  const shape = shapeCode === 255 ? [bits.read(16), bits.read(16)] : named;
  const head = u8(1, sps[1], sps[2], sps[3], 0xff, 0xe0 | sequences.length);
  const config = box(
    'avcC',
    head,
    ...withLengths(sequences),
    u8(pictures.length),
    ...withLengths(pictures),
    extension,
  );
  return videoEntry('avc1', { width, height }, config, box('pasp', u32(...shape)));
}

export const AVC: NalCodec = {
  isKey(units) {
    if (units.some((unit) => (unit[0] & 31) === 5)) return true;
    // Broadcasts seldom have IDR pictures. They repeat the parameter sets before an intra picture instead.
    const slice = units.find((unit) => (unit[0] & 31) === 1);
    if (!slice || slice.length < 4 || !units.some((unit) => (unit[0] & 31) === 7)) return false;
    const bits = new BitReader(slice, 8);
    return bits.golomb() === 0 && bits.golomb() % 5 === 2;
  },
  entry(units) {
    const [sequences, pictures] = [7, 8].map((type) => units.filter((unit) => (unit[0] & 31) === type));
    return sequences.length > 0 && pictures.length > 0 ? avcEntry(sequences, pictures) : undefined;
  },
};

const hevcType = (unit: Buffer): number => (unit[0] >> 1) & 63;

function hevcEntry(sets: Buffer[][]): Buffer {
  const sps = unescaped(sets[1][0]);
  const layers = (sps[2] >> 1) & 7;
  const bits = new BitReader(sps, 8 * 15);
  const present = Array.from({ length: layers > 0 ? 8 : 0 }, () => bits.read(2));
  for (const flags of present.slice(0, layers)) bits.read((flags & 2 ? 88 : 0) + (flags & 1 ? 8 : 0));
  bits.golomb();
  const chroma = bits.golomb();
  if (chroma === 3) bits.read(1);
  const [width, height] = cropped(bits, bits.golomb(), bits.golomb(), chroma);
  const format = u8(0xf0, 0, 0xfc, 0xfc | chroma, 0xf8 | bits.golomb(), 0xf8 | bits.golomb(), 0, 0);
  const nesting = u8(((layers + 1) << 3) | ((sps[2] & 1) << 2) | 3, sets.length);
  const arrays = sets.flatMap((units) => [u8(hevcType(units[0])), u16(units.length), ...withLengths(units)]);
  return videoEntry(
    'hvc1',
    { width, height },
    box('hvcC', u8(1), sps.subarray(3, 15), format, nesting, ...arrays),
  );
}

export const HEVC: NalCodec = {
  isKey: (units) => units.some((unit) => hevcType(unit) >= 16 && hevcType(unit) <= 21),
  entry(units) {
    const sets = [32, 33, 34].map((type) => units.filter((unit) => hevcType(unit) === type));
    return sets.every(({ length }) => length > 0) ? hevcEntry(sets) : undefined;
  },
};
