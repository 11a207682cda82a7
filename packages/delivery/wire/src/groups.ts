/** Each title has this many groups. Higher channels share them, which is safe: packets say what they carry. */
export const GROUPS_PER_TITLE = 256;

/** The IPv4 address that is `steps` after `address`. */
export function addressAfter(address: string, steps: number): string {
  const value = address.split('.').reduce((sum, byte) => sum * 256 + Number(byte), 0) + steps;
  return `${value >>> 24}.${(value >>> 16) & 255}.${(value >>> 8) & 255}.${value & 255}`;
}

/** The multicast group that carries `channel`. */
export function groupOf(session: { readonly group: string }, channel: number): string {
  return addressAfter(session.group, channel % GROUPS_PER_TITLE);
}

/** The group on which files of `track` are sent by deadline. Tracks count down from the last group, away from channels. */
export function trackGroup(session: { readonly group: string }, track: number): string {
  return groupOf(session, GROUPS_PER_TITLE - 1 - (track % GROUPS_PER_TITLE));
}
