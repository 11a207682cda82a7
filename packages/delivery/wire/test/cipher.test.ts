import { webcrypto } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CIPHER_BYTES, Decrypter, Encrypter, parseKey } from '../src/index.js';

const KEY = '0123456789abcdef'.repeat(4);
const hex = (bytes: Uint8Array | undefined) => bytes && Buffer.from(bytes).toString('hex');

test('WebCrypto decrypts a datagram from the documented format alone', async () => {
  const { subtle } = webcrypto;
  const encrypter = new Encrypter(KEY);
  encrypter.encrypt(Buffer.from('first'));
  const datagram = encrypter.encrypt(Buffer.from('second'));
  const shared = await subtle.importKey('raw', Buffer.from(KEY, 'hex'), 'HKDF', false, ['deriveKey']);
  const hkdf = {
    name: 'HKDF',
    hash: 'SHA-256',
    salt: datagram.slice(0, 16),
    info: Buffer.from('rondocast multicast'),
  };
  const key = await subtle.deriveKey(hkdf, shared, { name: 'AES-GCM', length: 256 }, false, ['decrypt']);
  const iv = Buffer.concat([Buffer.alloc(8), datagram.slice(16, 20)]);
  const plain = await subtle.decrypt({ name: 'AES-GCM', iv }, key, datagram.slice(20));
  expect([datagram[0], hex(iv.subarray(8)), Buffer.from(plain).toString()]).toEqual([
    0xe1,
    '00000001',
    'second',
  ]);
});

test('a datagram comes back only whole, unchanged and under its key', () => {
  const [encrypter, decrypter] = [new Encrypter(KEY, 3), new Decrypter(KEY)];
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 1500 }), fc.nat(), (plain, place) => {
      const datagram = Uint8Array.from(encrypter.encrypt(plain));
      const at = place % datagram.length;
      expect(datagram.length).toBe(plain.length + CIPHER_BYTES);
      expect(decrypter.decrypt(datagram.with(at, datagram[at] ^ (1 << (place % 8))))).toBeUndefined();
      expect(decrypter.decrypt(datagram.subarray(0, at))).toBeUndefined();
      expect(new Decrypter('f'.repeat(64)).decrypt(datagram)).toBeUndefined();
      expect(hex(decrypter.decrypt(datagram))).toBe(hex(plain));
    }),
  );
});

test('no key stream comes twice, within a run, past a change of salt or after a restart', () => {
  const datagrams = [0, 1, 2].flatMap(() => {
    const encrypter = new Encrypter(KEY, 100);
    return Array.from({ length: 250 }, () => encrypter.encrypt(new Uint8Array(16)));
  });
  const distinct = (from: number, to: number) =>
    new Set(datagrams.map((bytes) => hex(bytes.slice(from, to)))).size;
  // Salts, then salts with counters, then the ciphertext of zeros.
  expect([distinct(0, 16), distinct(0, 20), distinct(20, 36)]).toEqual([9, 750, 750]);
});

test('a key is read as people paste it, and a bad one is not repeated', () => {
  expect(parseKey(` ${KEY.toUpperCase()}\r\n`)).toBe(KEY);
  expect(() => parseKey('my secret')).toThrow(/^the key must be 64 hexadecimal digits(?!.*secret)/);
});
