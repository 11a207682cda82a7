// What the fields of an access log look like, whoever wrote it.

export const METHOD = /^(?:GET|HEAD|POST|PUT|DELETE|OPTIONS|PATCH|CONNECT|TRACE|PROPFIND|PURGE)$/;
/** A path or a URL, perhaps within a request line. */
export const TARGET = /^(?:\/(?![/\s])|https?:\/\/|[A-Z]{3,8} (?:\/|https?:\/\/|\S+ HTTP\/))/;

/** Only codes in real use count, so that a port such as 443 or a small size is seldom taken for a status. */
const USUAL_STATUS =
  /^(?:101|20[0-6]|30[1-8]|40\d|41[0-6]|42[1-9]|444|451|46[0-4]|49[4-9]|50[0-5]|52\d|530)$/;

/** The code in `200`, `200 OK` or a cache's `TCP_MISS/200`. */
export function readStatus(cell: string): string | undefined {
  return /^(?:[A-Z_]+[/:])?(\d{3})(?:\.0+| [A-Za-z ]+)?$/.exec(cell)?.[1];
}

export function isUsualStatus(cell: string): boolean {
  return USUAL_STATUS.test(readStatus(cell) ?? '');
}

export interface Address {
  readonly host: string;
  readonly port?: number;
}

const IPV4 = /^(?:::ffff:)?(\d{1,3}(?:\.\d{1,3}){3})(?::(\d{1,5}))?$/i;
const IPV6 = /^(?=.*::|(?:[^:]+:){7})[\da-f:]{2,39}$/i;

/** An IP address. Of a list of forwarded ones it is the first, which is the viewer's. */
export function readAddress(cell: string): Address | undefined {
  const text = cell.slice(0, 60).split(/, ?/, 1)[0];
  const match = IPV4.exec(text) ?? /^\[([\da-f:.]+)\](?::(\d{1,5}))?$/i.exec(text);
  if (match)
    return {
      host: match[1].replace(/^::ffff:(?=\d+\.)/i, ''),
      port: match[2] ? Number(match[2]) : undefined,
    };
  // Some proxies put the port after an IPv6 address with no brackets. Five digits cannot be a part of the address.
  const [, host, port] = /^(.*?)(?::(\d{5}))?$/s.exec(text) ?? [];
  return IPV6.test(host) ? { host: host.toLowerCase(), port: port ? Number(port) : undefined } : undefined;
}

/** A client without its port, which changes with each connection. It may also be a host name or a hash. */
export function clientOf(cell: string): string {
  return readAddress(cell)?.host ?? cell.replace(/^([^:]+):\d+$/, '$1').replace(/^(?:-|unknown)$/, '');
}
