import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { jsonItems, parseJson, TextFile } from '../src/index.js';

const itemsOf = async (text) => [...jsonItems(await TextFile.open(Buffer.from(text)))];

describe('parseJson', () => {
  it('allows comments, trailing commas and a fence, but leaves strings alone', () => {
    expect(parseJson('```json\n// a\n{"a": ["//,]", 1,], /* b */}\n```')).toEqual({ a: ['//,]', 1] });
  });

  it.each([
    ['{\n"a": 1\n"b": 2}', 'f, line 3: not valid JSON: expected a comma but found "b"'],
    ['[1,\r\n NaN]', 'f, line 2: not valid JSON: expected a value but found "NaN"'],
    ["{\n'a': 1}", 'f, line 2: not valid JSON: expected a name or text in double quotes'],
    ['{"a": [1,\n2\n', 'f, line 2: not valid JSON: it ends too early'],
    ['{}\n{}', 'f, line 2: not valid JSON: expected the end'],
    ['', 'f, line 1: not valid JSON: it is empty'],
  ])('names the line of the fault in %j', (text, message) => {
    expect(() => parseJson(text, { file: 'f' })).toThrow(message);
  });

  it('finds a stray word on whichever line it is put', () => {
    fc.assert(
      fc.property(fc.jsonValue(), fc.nat(), (value, pick) => {
        const lines = JSON.stringify(value, undefined, 1).split('\n');
        const index = pick % lines.length;
        expect(() => parseJson(lines.with(index, `oops ${lines[index]}`).join('\n'))).toThrow(
          `line ${index + 1}:`,
        );
      }),
    );
  });
});

describe('jsonItems', () => {
  it('yields what JSON.parse finds in a list, however it is laid out', async () => {
    await fc.assert(
      fc.asyncProperty(fc.array(fc.jsonValue()), fc.constantFrom(0, 2), async (values, indent) => {
        const text = JSON.stringify({ before: { a: [1] }, list: [{}, ...values] }, undefined, indent);
        const listed = (await itemsOf(text)).filter(({ key }) => key === 'list');
        expect(listed.map(({ value }) => value)).toEqual(JSON.parse(text).list);
      }),
    );
  });

  it('goes on after a damaged entry, and gives its line', async () => {
    const items = await itemsOf('[\n{"a": 1},\n{\n\n"a": x},\n{"a": 3},\n]');
    expect(items.map(({ line, value }) => [line, value?.a])).toEqual([
      [2, 1],
      [5, undefined],
      [6, 3],
    ]);
  });

  it('reads JSON Lines whose first line is damaged', async () => {
    expect((await itemsOf('a": 1}\n{"a": 2}\n')).map(({ value }) => value)).toEqual([undefined, { a: 2 }]);
  });

  it('reports a document that is cut short', async () => {
    expect((await itemsOf('{"a": [\n{"b": 1},\n{"b"')).at(-1)).toMatchObject({
      line: 3,
      fault: 'not valid JSON: it ends too early',
    });
  });
});
