import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FDT_NAMESPACES, formatFdt, parseFdt } from '../src/fdt.js';
import { tableXml } from './helpers.js';

const encode = (text) => new TextEncoder().encode(text);

test.each(FDT_NAMESPACES)('any text survives a table in %s', (namespace) => {
  const unit = fc.oneof(
    fc.constantFrom(...'<>&"\' =/', '&amp;', '&#60;', '<!DOCTYPE', ']]>'),
    fc.string({ unit: 'grapheme', maxLength: 1, minLength: 1 }),
  );
  const text = fc.string({ unit, minLength: 1 });
  const fti = { encodingId: 5, length: 9, symbolSize: 4, blockSize: 8, maxSymbols: 10 };
  fc.assert(
    fc.property(text, text, (location, type) => {
      const table = {
        expires: 2 ** 32 - 1,
        files: [{ toi: 3, location, type, md5: 'AA==', length: 9, fti }],
      };
      expect(parseFdt(formatFdt(table, namespace))).toEqual(table);
    }),
  );
});

test('it reads a byte-order mark, CRLF, prefixes, comments, private elements and shared attributes', () => {
  const xml = `\ufeff<?xml version='1.0'?>
    <!-- <File TOI="9" Content-Location="comment"/> -->
    <f:FDT-Instance xmlns:f="${FDT_NAMESPACES[1]}" xmlns:x="urn:example" Expires="12" Content-Type="a/b"
      FEC-OTI-Encoding-Symbol-Length="100" FEC-OTI-Maximum-Source-Block-Length="8">
      <f:File TOI='1' Content-Location='a&amp;b&#x21;>' Content-Length="5"><x:note>hi</x:note></f:File>
      <f:File TOI="2" Content-Location="007" Content-Type="c/d" Content-Encoding="gzip" Content-Length="5"/>
      <x:version>1</x:version>
    </f:FDT-Instance>`;
  const fti = { encodingId: 0, length: 5, symbolSize: 100, blockSize: 8, maxSymbols: 8 };
  expect(parseFdt(encode(xml.replaceAll('\n', '\r\n')))).toEqual({
    expires: 12,
    files: [
      { toi: 1, location: 'a&b!>', type: 'a/b', length: 5, fti },
      { toi: 2, location: '007', type: 'c/d', encoding: 'gzip' },
    ],
  });
});

test('an unusable entry does not spoil the others', () => {
  const files = ['0', '-1', '1e3', '9'.repeat(30), '4'].map(
    (toi) => `<File TOI="${toi}" Content-Location="a"/>`,
  );
  files.push('<File TOI="5"/>', `<File TOI="6" Content-Location="${'a'.repeat(2049)}"/>`);
  expect(parseFdt(tableXml(files.join(''))).files).toEqual([{ toi: 4, location: 'a' }]);
});

test.each([
  ['nothing', encode('')],
  ['another document', encode('<html Expires="1"/>')],
  ['a table with no expiry', tableXml('', '')],
  ['bytes that are not UTF-8', Uint8Array.of(...tableXml(''), 0xff)],
  ['entity definitions', encode('<!DOCTYPE a [<!ENTITY b "c">]><FDT-Instance Expires="1"/>')],
  ['endless nesting', tableXml('<a>'.repeat(100_000))],
])('it refuses %s', (_, bytes) => {
  expect(parseFdt(bytes)).toBeUndefined();
});
