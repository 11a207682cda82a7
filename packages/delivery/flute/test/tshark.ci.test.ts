import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inScratchFolder } from '@rondocast/testing';
import { expect, test } from 'vitest';
import { FDT_NAMESPACES } from '../src/fdt.js';
import { FileSender, objectPackets } from '../src/index.js';
import { fromHex, hex, noise, NOW, NTP_NOW } from './helpers.js';

/** A big-endian capture of raw IPv4 packets, from and to port 4000 on loopback. */
function pcapOf(datagrams) {
  const records = datagrams.flatMap((datagram) => {
    const record = Buffer.alloc(16);
    const headers = Buffer.from(fromHex('45000000 00000000 40110000 7f000001 7f000001 0fa00fa0 00000000'));
    const size = headers.length + datagram.length;
    record.writeUInt32BE(size, 8);
    record.writeUInt32BE(size, 12);
    headers.writeUInt16BE(size, 2);
    headers.writeUInt16BE(size - 20, 24);
    return [record, headers, datagram];
  });
  return Buffer.concat([fromHex('a1b2c3d4 00020004 00000000 00000000 0000ffff 00000065'), ...records]);
}

/** A row of the named fields for each packet. */
function dissect(datagrams, fields) {
  return inScratchFolder((folder) => {
    const file = join(folder, 'flute.pcap');
    writeFileSync(file, pcapOf([...datagrams]));
    const args = [
      '-n',
      '-r',
      file,
      '-d',
      'udp.port==4000,alc',
      '-T',
      'fields',
      ...fields.flatMap((field) => ['-e', field]),
    ];
    const output = execFileSync('tshark', args, { encoding: 'utf8', stdio: 'pipe' });
    return output
      .split('\n')
      .slice(0, -1)
      .map((line) => line.split('\t'));
  });
}

const bytes = noise(650);
const object = { tsi: 70_000, toi: 4_000_000_000, bytes, symbolSize: 100, blockSize: 5 };
const LCT = ['version', 'hlen', 'codepoint', 'tsi', 'toi', 'flags.close_object'].map(
  (name) => `rmt-lct.${name}`,
);

test('tshark reads every field of FEC id 0, and the object comes out whole', async () => {
  const fti = ['transfer_length', 'encoding_symbol_length', 'max_source_block_length'].map(
    (name) => `rmt-fec.fti.${name}`,
  );
  const rows = await dissect(objectPackets(object), [
    'alc.payload',
    'rmt-fec.sbn',
    'rmt-fec.esi',
    ...LCT,
    ...fti,
    '_ws.expert',
  ]);
  expect(rows.map(([payload]) => payload).join('')).toBe(hex(bytes));
  expect(rows.map(([, block, id]) => `${block}.${Number(id)}`).join(' ')).toBe('0.0 0.1 0.2 0.3 1.0 1.1 1.2');
  for (const row of rows)
    expect(row.slice(3)).toEqual(['1', '32', '0', '70000', '4000000000', '0', '650', '100', '5', '']);
});

// tshark 4.0 does not know the FTI or payload id of FEC id 5. packet.test.ts holds those to RFC 5510.
test('tshark reads the LCT header of FEC id 5', async () => {
  const rows = await dissect(objectPackets({ ...object, parity: 2 }), LCT);
  expect(rows).toEqual(Array(11).fill(['1', '28', '5', '70000', '4000000000', '0']));
});

test.each(FDT_NAMESPACES)('tshark reads the file table in %s', async (namespace) => {
  const sender = new FileSender({ tsi: 1, clock: () => NOW, namespace });
  sender.add({ location: 'a.txt', bytes });
  const fields = [
    'xml.attribute',
    'rmt-lct.toi',
    'rmt-lct.flute_version',
    'rmt-lct.fdt_instance_id',
    '_ws.expert',
  ];
  const [[attributes, ...header]] = await dissect(sender.pass(), fields);
  expect(header).toEqual(['0', '2', '0', '']);
  const wanted = [
    `xmlns="${namespace}"`,
    `Expires="${NTP_NOW + 3600}"`,
    'TOI="1"',
    'Content-Location="a.txt"',
    'Content-Length="650"',
  ];
  expect(attributes.split(',')).toEqual(expect.arrayContaining(wanted));
});
