import { createHash } from 'node:crypto';
import { ftiOf } from '../src/coding.js';
import { packetize } from '../src/object-sender.js';
import { buildHeader } from '../src/packet.js';

/** 2025-01-01 in seconds since 1970, and since 1900. */
export const NOW = 1_735_689_600;
export const NTP_NOW = 3_944_678_400;

/** Repeatable noise. */
export function noise(length: number, seed: number | string = 0): Uint8Array {
  return new Uint8Array(createHash('shake128', { outputLength: length }).update(String(seed)).digest());
}

export const hex = (bytes) => Buffer.from(bytes).toString('hex');
export const fromHex = (text) => new Uint8Array(Buffer.from(text.replace(/\s/g, ''), 'hex'));

/** All that a receiver of either kind gives out for these packets. */
export function deliver(receiver, packets) {
  return [...packets].flatMap((packet) => receiver.receive(packet) ?? []);
}

export function tableXml(files: string, attributes = `Expires="${NTP_NOW + 100}"`): Uint8Array {
  return new TextEncoder().encode(`<FDT-Instance ${attributes}>${files}</FDT-Instance>`);
}

/** The packets of a table in session 1, as another sender might have written it. */
export function tablePackets(xml: Uint8Array, instanceId = 0): Uint8Array[] {
  const fti = ftiOf(xml.length, {});
  return [...packetize(buildHeader(1, 0, fti, instanceId), fti, xml)];
}

/** The same data packet, with its header extensions cut out. */
export function withoutFti(packet: Uint8Array): Uint8Array {
  return Uint8Array.of(packet[0], packet[1], 4, ...packet.subarray(3, 16), ...packet.subarray(packet[2] * 4));
}
