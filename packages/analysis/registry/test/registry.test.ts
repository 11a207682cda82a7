import { expect, it } from 'vitest';
import { findProtocol, protocols, withPlugin } from '../src/index.js';

it('keeps every name that has been released, once each', () => {
  const released =
    `adaptive-fast alb auto batching cbhd cca dhb dyadic dynamic-skyscraper ermt fast fixed-delay-pagoda fpb gdb3
    live-adaptive-fast live-fast live-new-pagoda live-rfs live-tapping live-ud llbe new-pagoda patching piggyback polyharmonic
    pyramid rfs skyscraper staggered swab taf tapping ud unicast vbr-b`.split(/\s+/);
  const names = protocols.map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(released));
  expect(new Set(names).size).toBe(names.length);
});

it('finds a name in any case, and lists the names when it cannot', () => {
  expect(findProtocol('CBHD').name).toBe('cbhd');
  expect(() => findProtocol('cbdh')).toThrow('no protocol "cbdh". Did you mean cbhd?');
  expect(() => findProtocol('patch')).toThrow('Did you mean patching?');
  expect(() => findProtocol('bittorrent')).toThrow(/Choose from: .*cbhd/);
});

it("adds a plugin's protocols, but not under a name that is taken", () => {
  const mine = { ...findProtocol('unicast'), name: 'mine' };
  expect(withPlugin(protocols, { protocols: [mine] }, 'a.js').at(-1)).toBe(mine);
  expect(withPlugin(protocols, { default: mine }, 'a.js').at(-1)).toBe(mine);
  expect(() => withPlugin(protocols, { protocols }, 'a.js')).toThrow('a.js: there is already a protocol');
  expect(() => withPlugin(protocols, { other: 1 }, 'a.js')).toThrow('a.js: a plugin must export "protocols"');
});
