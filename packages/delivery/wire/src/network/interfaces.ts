import { createSocket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { isIPv6, SocketAddress } from 'node:net';
import { networkInterfaces } from 'node:os';
import { InputError } from '@rondocast/model';
import { familyOf } from '../messages/groups.js';

/** Stands for whichever interface the system's routes choose. */
const DEFAULT_INTERFACE = '0.0.0.0';
/** Node has no event for a change of interfaces, so they are looked at this often. */
const POLL_MILLISECONDS = 500;

interface Entry {
  readonly name: string;
  readonly address: string;
}

/** The name of the interface on which each address was last seen. An interface may come back with another address. */
const names = new Map<string, string>();

/** A URL puts brackets around an IPv6 address, and sockets take it without them. */
const withoutBrackets = (host: string): string => host.replace(/^\[(.*)\]$/, '$1');

/** The addresses of all interfaces that are up: IPv4 first, and IPv6 link-local ones last. */
function entries(): Entry[] {
  const rank = ({ address }: Entry): number => (/^fe80:/.test(address) ? 2 : familyOf(address) === 6 ? 1 : 0);
  const all = Object.entries(networkInterfaces()).flatMap(([name, addresses = []]) =>
    addresses.map(({ address }) => ({ name, address })),
  );
  return all.sort((a, b) => rank(a) - rank(b));
}

/**
 * The address of an interface that is given by name or by address. For a name, it is of the given IP version, or
 * else IPv4 if the interface has that. Throws `InputError`.
 */
export function interfaceAddress(nameOrAddress: string, family?: 4 | 6): string {
  const bare = withoutBrackets(nameOrAddress);
  const wanted = isIPv6(bare) ? new SocketAddress({ address: bare, family: 'ipv6' }).address : bare;
  const known = entries().filter(({ address }) => (family ?? familyOf(address)) === familyOf(address));
  const found = known.find(({ name, address }) => name === wanted || address === wanted);
  if (!found) {
    const list = known.map(({ name, address }) => `${name} (${address})`).join(', ') || 'none';
    const kind = family === undefined ? 'interface' : `IPv${family} interface`;
    throw new InputError(`there is no ${kind} "${nameOrAddress}" (this machine has: ${list})`);
  }
  names.set(found.address, found.name);
  return found.address;
}

/** The interface that has `address` or last had it, with its present address of `family`. Nothing if it is gone. */
function locate(address: string, family: 4 | 6, all: readonly Entry[]): Entry | undefined {
  const holder = all.find((entry) => entry.address === address);
  if (holder) names.set(address, holder.name);
  if (holder && familyOf(address) === family) return holder;
  return all.find((entry) => entry.name === names.get(address) && familyOf(entry.address) === family);
}

/** The interface of `address` as socket options of `family` name it, or nothing for the default one. */
export function multicastInterface(address: string, family: 4 | 6): string | undefined {
  if (address === DEFAULT_INTERFACE) return undefined;
  const all = entries();
  const entry = locate(address, family, all);
  if (entry) return family === 4 ? entry.address : `::%${entry.name}`;
  // All of 127/8 belongs to the loopback interface, though only one address is listed.
  if (family === 4 && address.startsWith('127.')) return address;
  const isUp = all.some(({ name }) => name === names.get(address));
  throw new Error(isUp ? `its interface has no IPv${family} address` : 'its interface is down or gone');
}

/** Linux's index of each interface. It tells one that was made anew between two looks. Elsewhere there are none. */
function indexes(): Map<string, string> {
  try {
    const rows = readFileSync('/proc/self/net/igmp', 'latin1').matchAll(/^(\d+)\t([^\s:]+)/gm);
    return new Map(Array.from(rows, ([, index, name]) => [name, index]));
  } catch {
    return new Map();
  }
}

interface Watch {
  readonly address: string;
  readonly onChange: (current: string | undefined) => void;
  state: string;
}

/** Looks at the machine once, and gives a function that describes the interface of any address at that moment. */
function survey(): (address: string) => { current: string | undefined; state: string } {
  const [all, index] = [entries(), indexes()];
  const describe = ({ name, address }: Entry): string => `${name} ${index.get(name)} ${address}`;
  return (address) => {
    if (address === DEFAULT_INTERFACE) return { current: address, state: all.map(describe).join() };
    const entry = locate(address, familyOf(address), all);
    return { current: entry?.address, state: entry ? describe(entry) : '' };
  };
}

const watches = new Set<Watch>();
let timer: NodeJS.Timeout | undefined;

function poll(): void {
  let look: ReturnType<typeof survey>;
  try {
    look = survey();
  } catch {
    // A process that is out of file descriptors cannot list interfaces. That says nothing about them.
    return;
  }
  for (const watch of watches) {
    const { current, state } = look(watch.address);
    if (state === watch.state) continue;
    watch.state = state;
    watch.onChange(current);
  }
}

/** See `Platform.watchInterface`. A watch does not keep the process alive. */
export function watchInterface(address: string, onChange: Watch['onChange']): () => void {
  const watch = { address, onChange, state: survey()(address).state };
  watches.add(watch);
  timer ??= setInterval(poll, POLL_MILLISECONDS).unref();
  return () => {
    watches.delete(watch);
    if (watches.size > 0) return;
    clearInterval(timer);
    timer = undefined;
  };
}

/** See `Platform.addressTowards`. A name with addresses of both versions is taken as IPv4. */
export async function addressTowards(host: string): Promise<string> {
  const found = await lookup(withoutBrackets(host), { all: true });
  let failure: unknown;
  for (const { address, family } of found.sort((a, b) => a.family - b.family)) {
    const socket = createSocket(family === 6 ? 'udp6' : 'udp4');
    try {
      // Connecting a UDP socket only looks up the route.
      socket.connect(9, address);
      await once(socket, 'connect');
      return socket.address().address.replace(/%.*/, '');
    } catch (error) {
      failure = error;
    } finally {
      socket.close();
    }
  }
  throw failure;
}
