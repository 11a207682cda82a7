import { BitReader } from '../../codecs/bits.js';
import { ascii, box, u16, u32, u8 } from '../../codecs/boxes.js';
import { type Size, videoEntry } from '../../codecs/entries.js';
import { type Element, ID } from './ebml.js';

const UNSPECIFIED = 2;
const CONFIGURED: Partial<Record<string, [entry: string, box: string]>> = {
  'V_MPEG4/ISO/AVC': ['avc1', 'avcC'],
  'V_MPEGH/ISO/HEVC': ['hvc1', 'hvcC'],
  V_AV1: ['av01', 'av1C'],
};
/** The levels of VP9, each with the most pixels in a picture. */
const VP9_LEVELS = [
  [21, 245_760],
  [31, 983_040],
  [41, 2_228_224],
  [51, 8_912_896],
];

const colourCodes = (colour: Element): number[] =>
  [ID.primaries, ID.transfer, ID.matrixCoefficients].map((id) => colour.uint(id) ?? UNSPECIFIED);

function vp9Config(keyFrame: Buffer, { width, height }: Size, colour: Element): Buffer {
  const bits = new BitReader(keyFrame, 2);
  const profile = bits.read(1) + 2 * bits.read(1);
  bits.read((profile === 3 ? 1 : 0) + 4 + 24);
  const depth = profile < 2 ? 8 : 10 + 2 * bits.read(1);
  const isRgb = bits.read(3) === 7;
  const fullRange = isRgb ? 1 : bits.read(1);
  const chroma = profile % 2 === 0 ? 1 : !isRgb && bits.read(1) ? 2 : 3;
  const [level] = VP9_LEVELS.find(([, pixels]) => width * height <= pixels) ?? [61];
  const format = (depth << 4) | (chroma << 1) | fullRange;
  return box('vpcC', u32(1 << 24), u8(profile, level, format, ...colourCodes(colour)), u16(0));
}

function colourBoxes(colour: Element): Buffer[] {
  const boxes: Buffer[] = [];
  const codes = colourCodes(colour);
  if (codes.some((code) => code !== UNSPECIFIED)) {
    boxes.push(box('colr', ascii('nclx'), u16(...codes), u8(colour.uint(ID.range) === 2 ? 0x80 : 0)));
  }
  if (colour.bytes(ID.mastering)) {
    const mastering = colour.child(ID.mastering);
    const scaled = (unit: number, ...fields: number[]): number[] =>
      fields.map((field) => Math.round((mastering.float(ID.redX + field) ?? 0) * unit));
    // MP4 has green first, then blue, red and white.
    boxes.push(box('mdcv', u16(...scaled(50_000, 2, 3, 4, 5, 0, 1, 6, 7)), u32(...scaled(10_000, 8, 9))));
  }
  const light = [ID.maxContentLight, ID.maxFrameLight].map((id) => colour.uint(id) ?? 0);
  return light.some(Boolean) ? [...boxes, box('clli', u16(...light))] : boxes;
}

function dolbyVisionBoxes(track: Element): Buffer[] {
  return track.all(ID.additionMapping).flatMap((mapping) => {
    const [type, record] = [
      u32(mapping.uint(ID.additionType) ?? 0).toString('latin1'),
      mapping.bytes(ID.additionData),
    ];
    return record && /^dv[cvw]C$/.test(type) ? [box(type, record)] : [];
  });
}

/** The MP4 sample entry of a video track. Returns `undefined` if HLS cannot carry its codec. */
export function matroskaVideoEntry(track: Element, firstFrame: () => Buffer | undefined): Buffer | undefined {
  const [codec = '', video, setup] = [
    track.text(ID.codec),
    track.child(ID.video),
    track.bytes(ID.codecPrivate),
  ];
  const [width = 0, height = 0] = [video.uint(ID.pixelWidth), video.uint(ID.pixelHeight)];
  const [across, down] = [video.uint(ID.displayWidth) || width, video.uint(ID.displayHeight) || height];
  const shape = across * height === down * width ? [] : [box('pasp', u32(across * height, down * width))];
  const colour = video.child(ID.colour);
  const extras = [...dolbyVisionBoxes(track), ...colourBoxes(colour), ...shape];
  const [type, configType] = CONFIGURED[codec] ?? [];
  if (type && configType && setup)
    return videoEntry(type, { width, height }, box(configType, setup), ...extras);
  const frame = codec === 'V_VP9' ? firstFrame() : undefined;
  return (
    frame && videoEntry('vp09', { width, height }, vp9Config(frame, { width, height }, colour), ...extras)
  );
}

/** The MP4 matrix for a track that is to be shown turned. */
export function rotationMatrix(track: Element): Buffer | undefined {
  const degrees = track.child(ID.video).child(ID.projection).float(ID.poseRoll);
  if (!degrees) return undefined;
  const [cos, sin] = [Math.cos, Math.sin].map((ratio) =>
    Math.round(0x10000 * ratio((degrees * Math.PI) / 180)),
  );
  return u32(cos, -sin, 0, sin, cos, 0, 0, 0, 1 << 30);
}
