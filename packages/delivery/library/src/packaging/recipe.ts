// A recipe says how to make one segment from byte ranges of the film and a few bytes of its own. Recipes are all
// that the cache keeps.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { u32 } from '../codecs/boxes.js';
import type { Sample } from '../films/film.js';
import { elementaryStream } from '../films/ts/packets.js';

/** Reading past a gap of this size costs less than another read. */
const NEAR_BYTES = 2 ** 16;
/** Stands in place of a distance in `pieces`, for bytes that come from the recipe and not from the film. */
const OWN = -1;

/** One read of the film, and what is taken from it. */
export interface Step {
  readonly start: number;
  end: number;
  /** For a transport stream: the bytes are taken from the elementary stream in what was read. */
  readonly stream?: readonly [pid: number, stride: number];
  /** Two numbers for each piece: its distance from the end of the piece before (or `OWN`), and its length. */
  readonly pieces: number[];
}

export interface Recipe {
  readonly steps: readonly Step[];
  /** The bytes that the film does not hold, end to end. */
  readonly own: Buffer;
}

/** The recipe for `header` followed by the samples of each run. */
export function recipeOf(header: Uint8Array, runs: readonly (readonly Sample[])[] = []): Recipe {
  let step: Step = { start: 0, end: 0, pieces: [OWN, header.length] };
  const [steps, own] = [[step], [header]];
  for (const samples of runs) {
    let reached = Infinity;
    for (const { pieces, packets } of samples) {
      for (const piece of pieces) {
        if (piece instanceof Uint8Array) {
          own.push(piece);
          step.pieces.push(OWN, piece.length);
          continue;
        }
        if (piece.at < reached || (!packets && piece.at > reached + NEAR_BYTES)) {
          step = {
            start: packets?.start ?? piece.at,
            end: 0,
            stream: packets && [packets.pid, packets.stride],
            pieces: [],
          };
          steps.push(step);
          reached = packets?.position ?? piece.at;
        }
        const last = step.pieces.length - 1;
        if (piece.at === reached && last > 0 && step.pieces[last - 1] !== OWN)
          step.pieces[last] += piece.length;
        else step.pieces.push(piece.at - reached, piece.length);
        reached = piece.at + piece.length;
        step.end = packets?.end ?? reached;
      }
    }
  }
  return {
    steps,
    own: own.length === 1 ? Buffer.from(header.buffer, header.byteOffset, header.length) : Buffer.concat(own),
  };
}

/**
 * Follows a recipe. It yields each step and is given the bytes of the film from its start to its end, so that the
 * caller may read them as it likes. `take` gets the file's bytes in order, each valid until the next read.
 */
export function* follow(
  { steps, own }: Recipe,
  take: (bytes: Buffer) => void,
): Generator<Step, void, Buffer> {
  let used = 0;
  for (const step of steps) {
    const read = step.end > step.start ? yield step : own;
    const source = step.stream ? elementaryStream(read, ...step.stream) : read;
    for (let index = 0, at = 0; index < step.pieces.length; index += 2) {
      const [distance, length] = [step.pieces[index], step.pieces[index + 1]];
      if (distance === OWN) take(own.subarray(used, (used += length)));
      else {
        at += distance + length;
        if (at > source.length) throw new RangeError('a frame lies past the end of the file');
        take(source.subarray(at - length, at));
      }
    }
  }
}

/**
 * The first byte of a stored recipe. One that reads nothing from the film is stored whole, since media does not
 * compress.
 */
const [WHOLE, PACKED] = [0, 1];

export function encodeRecipe({ steps, own }: Recipe): Buffer {
  if (steps.length === 1) return Buffer.concat([Buffer.of(WHOLE), own]);
  const text = Buffer.from(JSON.stringify(steps));
  return Buffer.concat([
    Buffer.of(PACKED),
    deflateRawSync(Buffer.concat([u32(text.length), text, own]), { level: 1 }),
  ]);
}

export function decodeRecipe(stored: Buffer): Recipe {
  if (stored[0] === WHOLE) return recipeOf(stored.subarray(1));
  const bytes = inflateRawSync(stored.subarray(1));
  const end = 4 + bytes.readUInt32BE();
  return { steps: JSON.parse(bytes.toString('utf8', 4, end)) as Step[], own: bytes.subarray(end) };
}
