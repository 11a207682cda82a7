import { createHash } from 'node:crypto';
import {
  addressAfter,
  type Destination,
  familyOf,
  GROUPS_PER_TITLE,
  isSourceSpecific,
} from '@rondocast/wire';

/** A block that the operator names gives every title as many groups as it could use. */
const NAMED_BLOCK = { groups: 2 ** 16, unit: GROUPS_PER_TITLE };
/** The groups that never leave an organisation, 239.192.0.0/14, are few, so default blocks are small. */
const DEFAULT_BLOCK = { groups: 2 ** 12, unit: 16 };
/** The range holds 64 blocks, and RFC 2365 (section 9) reserves the end of the last. */
const DEFAULT_BLOCKS = 63;

/** The consecutive groups of one title. */
export interface GroupRange extends Destination {
  readonly groups: number;
}

/** The same after a restart, and seldom the same for two servers. */
function blockNumber(address: string, port: number): number {
  return createHash('sha256').update(`${address}:${port}`).digest().readUInt32BE() % DEFAULT_BLOCKS;
}

function defaultGroup(address: string, port: number): string {
  const block = blockNumber(address, port);
  // A transient group of organisation-local scope, among the ids that RFC 3307 leaves to hosts.
  if (familyOf(address) === 6) return `ff18::${(0x8000 + block).toString(16)}:0`;
  return addressAfter('239.192.0.0', block * DEFAULT_BLOCK.groups);
}

/** The server's multicast groups. The first few are its own, and titles are given the rest as they open. */
export class GroupBlock {
  /** Where gateways on a one-way link learn of the titles. */
  readonly announcements: Destination;
  /** Where test packets go. */
  readonly probes: Destination;
  readonly #first: Destination;
  readonly #unit: number;
  /** How many titles use each unit of groups. */
  readonly #users: number[];

  /**
   * `group` is the first of a block that the operator has named. With `hasOldKey`, users may have saved a `rondo://`
   * address from when default blocks were a /16 each, so announcements stay on the group that it names.
   */
  constructor(server: { address: string; port: number; group: string | undefined; hasOldKey: boolean }) {
    const { address, port, group = defaultGroup(address, port), hasOldKey } = server;
    const { groups, unit } = server.group === undefined ? DEFAULT_BLOCK : NAMED_BLOCK;
    this.#first = { group, port, ...(isSourceSpecific(group) && { source: address }) };
    this.#unit = unit;
    this.#users = Array.from({ length: groups / unit }, (_, index) => (index === 0 ? Infinity : 0));
    const keepsOldGroup = hasOldKey && server.group === undefined && familyOf(address) === 4;
    this.announcements = keepsOldGroup
      ? { group: `239.${192 + blockNumber(address, port)}.0.0`, port }
      : this.#first;
    this.probes = { ...this.#first, group: addressAfter(group, 1) };
  }

  /**
   * Gives a title at least `count` groups, or 256 if it wants more. When none are free it shares the least used ones,
   * which is safe, but makes gateways receive titles that they do not want. `release` gives them back.
   */
  take(count: number): { range: GroupRange; release: () => void } {
    const users = this.#users;
    const units = Math.ceil(Math.min(count, GROUPS_PER_TITLE) / this.#unit);
    const loads = Array.from({ length: users.length - units + 1 }, (_, start) =>
      users.slice(start, start + units).reduce((sum, titles) => sum + titles),
    );
    const start = loads.indexOf(Math.min(...loads));
    const change = (by: number): void => {
      for (let unit = start; unit < start + units; unit++) users[unit] += by;
    };
    change(1);
    const group = addressAfter(this.#first.group, start * this.#unit);
    return { range: { ...this.#first, group, groups: units * this.#unit }, release: () => change(-1) };
  }
}
