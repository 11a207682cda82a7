/// <reference types="node" />
import { firstIndex, prefixSums } from '@rondocast/core';

/** A file that is read a piece at a time, so that it need never be in memory. */
export interface MediaFile {
  /** Its path, for messages and for finding its neighbours. */
  readonly name: string;
  /** Bytes. */
  readonly size: number;
  read(start: number, end: number): Promise<Uint8Array>;
}

/** Finds the file at `path` from the folder of `from`. Nothing if there is none. */
export type OpenBeside = (from: string, path: string) => Promise<MediaFile | undefined>;

const PIECE_BYTES = 1 << 20;

export function blobFile(blob: Blob, name: string): MediaFile {
  return {
    name,
    size: blob.size,
    read: async (start, end) => new Uint8Array(await blob.slice(start, end).arrayBuffer()),
  };
}

export async function* piecesOf(file: MediaFile): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < file.size; at += PIECE_BYTES) {
    yield await file.read(at, Math.min(at + PIECE_BYTES, file.size));
  }
}

export function sliceOf(file: MediaFile, offset: number, size: number): MediaFile {
  return { name: file.name, size, read: (start, end) => file.read(offset + start, offset + end) };
}

/** The files one after another. */
export function joined(name: string, parts: readonly MediaFile[]): MediaFile {
  const starts = prefixSums(parts.map(({ size }) => size));
  return {
    name,
    size: starts[parts.length],
    async read(start, end) {
      const bytes = new Uint8Array(end - start);
      let part = firstIndex(parts.length, (index) => starts[index + 1] > start);
      for (; part < parts.length && starts[part] < end; part++) {
        const [from, to] = [Math.max(start, starts[part]), Math.min(end, starts[part + 1])];
        bytes.set(await parts[part].read(from - starts[part], to - starts[part]), from - start);
      }
      return bytes;
    },
  };
}
