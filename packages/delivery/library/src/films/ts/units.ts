import { DAMAGED, type Notify, type Packets } from '../film.js';
import type { FilmFile } from '../film-file.js';
import { isScrambled, PACKET_BYTES, pidAt, ptsAt, startsUnit, streamAt, walkPackets } from './packets.js';

const CHUNK_BYTES = 2 ** 18;
const MOST_UNIT_BYTES = 2 ** 26;

/** A PES packet that has a time, with any that follow it and have none. */
export interface PesUnit extends Packets {
  /** Ticks of 90 kHz, as stated. */
  readonly pts: number;
  readonly bytes: Buffer;
}

/** The file up to `end`, a chunk at a time. `visit` hears of each packet, and `offset` is where its chunk starts. */
export function* scanPackets(
  file: FilmFile,
  stride: number,
  end: number,
  visit: (bytes: Buffer, at: number, offset: number) => void,
): Generator<void> {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let offset = 0, last = false; !last && offset < end;) {
    const bytes = file.read(offset, CHUNK_BYTES, buffer);
    last = bytes.length < CHUNK_BYTES;
    offset += walkPackets(bytes, stride, last, (at) => visit(bytes, at, offset));
    yield;
  }
}

/** Gathers the unit that one stream is in the middle of. */
class PesAssembler {
  buffer = Buffer.allocUnsafe(2 ** 16);
  length = 0;
  position = 0;
  /** The continuity counter of the last packet. */
  counter: number | undefined;
  open: { start: number; end: number; pts: number } | undefined;

  add(bytes: Buffer, from: number, to: number): void {
    if (this.length + PACKET_BYTES > this.buffer.length) {
      if (this.length > MOST_UNIT_BYTES) throw new RangeError('a frame never ends');
      this.buffer = Buffer.concat([this.buffer], 2 * this.buffer.length);
    }
    this.length += bytes.copy(this.buffer, this.length, from, to);
  }

  close(pid: number, stride: number): PesUnit[] {
    const { open, position, length } = this;
    [this.position, this.length] = [position + length, 0];
    return open
      ? [{ ...open, pid, stride, position, bytes: Buffer.from(this.buffer.subarray(0, length)) }]
      : [];
  }
}

/** The units of the streams `pids`, as far as `end`. */
export function* readUnits(
  file: FilmFile,
  stride: number,
  pids: readonly number[],
  notify: Notify,
  end = file.size,
): Generator<PesUnit> {
  const assemblers = new Map(pids.map((pid) => [pid, new PesAssembler()]));
  const ready: PesUnit[] = [];
  const chunks = scanPackets(file, stride, end, (bytes, at, offset) => {
    const pid = pidAt(bytes, at);
    const assembler = assemblers.get(pid);
    if (!assembler || (isScrambled(bytes, at) && !assembler.open)) return;
    const pts = startsUnit(bytes, at) ? ptsAt(bytes, at) : undefined;
    if (pts !== undefined) {
      ready.push(...assembler.close(pid, stride));
      assembler.open = { start: offset + at, end: 0, pts };
    }
    if (!assembler.open) return;
    // Counters may start again between frames, where recordings were joined.
    const counter = bytes[at + 3] & 15;
    if (pts === undefined && ((counter - (assembler.counter ?? counter)) & 15) > 1) notify(DAMAGED);
    assembler.counter = counter;
    // The range includes the sync bytes of the next two packets, which `walkPackets` needs to accept this one.
    assembler.open.end = Math.min(file.size, offset + at + 2 * stride + 1);
    assembler.add(bytes, streamAt(bytes, at), at + PACKET_BYTES);
  });
  while (!chunks.next().done) yield* ready.splice(0);
  for (const [pid, assembler] of assemblers) yield* assembler.close(pid, stride);
}
