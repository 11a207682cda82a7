/** The most groups that a title has. Higher channels share them, which is safe: packets say what they carry. */
export const GROUPS_PER_TITLE = 256;

/** The consecutive multicast groups of one title. */
interface Groups {
  /** The first of them. */
  readonly group: string;
  /** How many there are. Default: 256. */
  readonly groups?: number;
}

/** The IP version of an address. */
export function familyOf(address: string): 4 | 6 {
  return address.includes(':') ? 6 : 4;
}

/** Whether routers forward a group only to those who name its sender: 232/8 and ff3x::/32 (RFC 4607). */
export function isSourceSpecific(group: string): boolean {
  return /^(232\.|ff3[\da-f]:(:|0+:))/i.test(group);
}

/** The address that is `steps` after `address`. For IPv6, only the last 16 bits count up. */
export function addressAfter(address: string, steps: number): string {
  if (familyOf(address) === 6) {
    const last = address.lastIndexOf(':') + 1;
    return (
      address.slice(0, last) + ((parseInt(address.slice(last) || '0', 16) + steps) & 0xffff).toString(16)
    );
  }
  const value = address.split('.').reduce((sum, byte) => sum * 256 + Number(byte), 0) + steps;
  return `${value >>> 24}.${(value >>> 16) & 255}.${(value >>> 8) & 255}.${value & 255}`;
}

/** The multicast group that carries `channel`. */
export function groupOf({ group, groups = GROUPS_PER_TITLE }: Groups, channel: number): string {
  return addressAfter(group, channel % groups);
}

/** The group on which files of `track` are sent by deadline. Tracks count down from the last group, away from channels. */
export function trackGroup(session: Groups, track: number): string {
  const { groups = GROUPS_PER_TITLE } = session;
  return groupOf(session, groups - 1 - (track % groups));
}
