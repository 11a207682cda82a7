import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inScratchFolder } from '@rondocast/testing';
import { expect, it } from 'vitest';
import { readExports } from '../src/interface/exports.js';
import { flagsIn } from '../src/interface/flags.js';
import { breaks, formatRecord, parseRecord } from '../src/interface/record.js';

const QUEUE = 'class Queue { #items = []; private size = 0; static of() {} push() {} }';
const VERSIONS = {
  released: `export ${QUEUE} export interface Terms { wait: number; link: number }`,
  renamed: `${QUEUE.replace('Queue', 'Fifo')} export { Fifo, Fifo as Queue };
    interface Base { wait: number } export interface Limits extends Base { link: number } export type Terms = Limits;`,
  generic: `export ${QUEUE} export type Terms<Link = { link: number }> = Link & { wait: number };`,
  removed: `export ${QUEUE}`,
  narrowed: `export class Queue {\n/** @internal */ push() {} } export interface Terms { wait: number }`,
  typeOnly: `${QUEUE} export type { Queue }; export interface Terms { wait: number; link: number }`,
};

it('accepts a new name beside the old one, and names each export or member that is lost', () =>
  inScratchFolder((folder) => {
    const entries = Object.entries(VERSIONS).map(([name, text]) => {
      writeFileSync(join(folder, `${name}.ts`), text);
      return [name, join(folder, `${name}.ts`)];
    });
    const all = [...readExports(new Map(entries))];
    const version = (name) =>
      new Map(all.filter(([key]) => key.startsWith(name)).map(([key, parts]) => [key.split(' ')[1], parts]));
    const released = parseRecord(formatRecord(version('released')));

    expect(released.get('Queue')).toEqual(['(type)', '(value)', '.of', 'push']);
    expect(breaks(released, version('renamed'))).toEqual([]);
    expect(breaks(released, version('generic'))).toEqual([]);
    expect(breaks(released, version('removed'))).toEqual(['Terms is gone']);
    expect(breaks(released, version('narrowed'))).toEqual([
      'Queue has lost .of',
      'Queue has lost push',
      'Terms has lost link',
    ]);
    expect(breaks(released, version('typeOnly'))).toEqual(['Queue has lost (value)', 'Queue has lost .of']);
  }));

it('reads the flags that a help text lists, and not those that it mentions', () => {
  const help = `Options:
  -o, --output <file>  where to write, unlike
                       --quiet
  --cache [folder]     see --cache-size
  --json               print JSON`;
  expect(flagsIn(help)).toEqual(['-o=', '--output=', '--cache', '--cache=', '--json']);
});

it('never drops anything from the record when a release is added', () => {
  const merged = formatRecord(parseRecord('rondo a: --x\nrondo b:'), parseRecord('rondo a: --y'));
  expect([...parseRecord(merged)]).toEqual([
    ['rondo a', ['--x', '--y']],
    ['rondo b', []],
  ]);
});
