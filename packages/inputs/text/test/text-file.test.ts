import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeText, matchInCodePages, TextFile } from '../src/index.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');
const linesOf = async (bytes) => [...(await TextFile.open(bytes, { file: 'f' })).lines()];

async function* inPieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

describe('decodeText', () => {
  const text = 'time,title\n12,Café €\n';

  it.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16', utf16(`\ufeff${text}`)],
    ['big-endian UTF-16', utf16(`\ufeff${text}`).swap16()],
    ['UTF-16 with no mark', utf16(text)],
    ['Windows-1252', Buffer.from(text.replace('€', '\x80'), 'latin1')],
    ['UTF-8 with one legacy byte', Buffer.concat([Buffer.from(text.slice(0, -2)), Buffer.of(0x80, 10)])],
    ['gzip', gzipSync(text)],
    ['two gzip members', Buffer.concat([gzipSync(text.slice(0, 5)), gzipSync(text.slice(5))])],
  ])('reads %s, whole, as a Blob or byte by byte', async (_, bytes) => {
    for (const form of [bytes, new Blob([bytes]), inPieces(bytes, 1)])
      expect(await decodeText(form)).toBe(text);
  });

  it('splits no character in a long run without ASCII', async () => {
    const long = '語😀é'.repeat(5000);
    expect(await decodeText(inPieces(Buffer.from(long), 5003))).toBe(long);
  });

  it.each([
    [Buffer.from('PK\x03\x04abc'), /spreadsheet/],
    [Buffer.alloc(100), /binary data/],
    [gzipSync('1\n'.repeat(99)).subarray(0, -9), /gzip data is damaged or cut short/],
  ])('says what a file is when it is not text', async (bytes, message) => {
    await expect(decodeText(bytes, 'f')).rejects.toThrow(message);
  });

  it('stops reading at 512 MB', async () => {
    const piece = new Uint8Array(1e6);
    let pieces = 0;
    async function* endless() {
      for (; ; pieces++) yield piece;
    }
    await expect(decodeText(endless(), 'f')).rejects.toThrow('f: the content is past the limit of 512 MB');
    expect(pieces).toBe(512);
  });
});

describe('TextFile', () => {
  it('numbers lines as a plain split does, wherever the chunks end', async () => {
    const unit = fc.constantFrom('a', 'é', ' ', '\n', '\r', '\r\n');
    await fc.assert(
      fc.asyncProperty(
        fc.string({ unit, size: 'medium' }),
        fc.integer({ min: 1, max: 9 }),
        async (text, size) => {
          const expected = text.split(/\r\n|\r|\n/).map((text, index) => ({ line: index + 1, text }));
          expect(await linesOf(inPieces(Buffer.from(text), size))).toEqual(
            expected.filter(({ text }) => text.trim()),
          );
        },
      ),
    );
  });

  it('allows a line of 1 MB and refuses one byte more', async () => {
    expect(await linesOf(Buffer.from(`1\n${'é'.repeat(5e5)}\n`))).toHaveLength(2);
    await expect(linesOf(Buffer.from(`1\n${'é'.repeat(5e5)}x\n`))).rejects.toThrow(
      'f, line 2: the line is past the limit of 1 MB',
    );
  });

  it('gives up on a file of nothing but blank lines', async () => {
    await expect(linesOf(Buffer.alloc(3e6, '\n'))).rejects.toThrow(
      'f, line 1: 2 million lines in a row are blank',
    );
  });

  it('counts rows without reading them', async () => {
    const file = await TextFile.open(Buffer.from('time\n# 1\n1\r\n\n2\n3'));
    expect([file.hasMoreRowsThan(2), file.hasMoreRowsThan(3)]).toEqual([true, false]);
  });

  it('refuses a damaged row, or counts it when told to skip', async () => {
    const strict = await TextFile.open(Buffer.of(), { file: 'f' });
    expect(() => strict.reject(3, 'bad')).toThrow('f, line 3: bad (--skip-bad-rows skips such rows)');
    const lenient = await TextFile.open(Buffer.of(), { skipBadRows: true });
    lenient.reject(3, 'bad');
    lenient.reject(9, 'worse');
    expect(lenient.notices).toEqual(['Skipped 2 damaged rows, the first on line 3: bad.']);
  });
});

it.each([
  ['Кино', 'cae8edee'],
  ['电影', 'b5e7d3b0'],
  ['表示', '955c8ea6'],
])('finds %s in its legacy code page', async (name, hex) => {
  const misread = await decodeText(Buffer.from(hex, 'hex'));
  expect([matchInCodePages(name)(misread), matchInCodePages('Мир')(misread)]).toEqual([true, false]);
});
