import { columnWords, findColumn, type Row, type Table, take } from '@rondocast/text';
import { classifyPath } from './resource.js';
import { clientOf, isUsualStatus, METHOD, readAddress, TARGET } from './values.js';

/** The columns of a log whose rows are a web server's fetches, many of which make one request. */
export interface FetchColumns {
  readonly path: number;
  /** The first of these that is filled tells one client from another. There may be none. */
  readonly client: readonly number[];
  /** Together these tell apart the players of one client. */
  readonly player: readonly number[];
  readonly method?: number;
  readonly status?: number;
}

export const PATH = [/^(?:(?:request|req|cs|http) )?(?:path|uri|url|uri stem)$/, /^request$/];
export const CLIENT = [
  /^(?:request )?(?:(?:client|remote|c|source) ?(?:ip|addr|address|host)?|ip(?: address)?|(?:viewer|user|session)(?: id)?)$/,
  /\b(?:client|remote|viewer|user) ?(?:ip|addr|address)\b/,
];
const PLAYER = [/\b(?:user ?agent|ua)(?: original)?$|^agent$/, /^(?:viewer|user|session)(?: id)?$/];
const FORWARDED = /forwarded|\bxff\b|\bfwd\b|\b(?:real|true client|connecting) ip\b/;
/** Words for the other end of a connection, and for what it answered to a proxy. */
const SERVER = /\b(?:s|server|upstream|backend|origin|target|service|local|dest|destination|dst|pop|node)\b/;
/** Enough rows to hold several clients, even where the first of them fetches a whole film at once. */
const ROWS_TO_JUDGE = 5000;
/** Servers listen on a port or two below this. A client gets a new port for each connection, nearly always above it. */
const LEAST_CLIENT_PORT = 10_000;

interface Column {
  readonly index: number;
  readonly words: string;
  /** Those that are filled. */
  readonly cells: readonly string[];
}

const share = ({ cells }: Column, test: (cell: string) => unknown): number =>
  cells.filter(test).length / Math.max(1, cells.length);

/** The first of the items that score highest, if any scores above 0. */
function best<Item>(items: readonly Item[], score: (item: Item) => number): Item | undefined {
  const scores = items.map(score);
  const most = Math.max(0, ...scores);
  return most > 0 ? items[scores.indexOf(most)] : undefined;
}

function columnsOf({ header, width }: Table, rows: readonly Row[]): Column[] {
  return Array.from({ length: Math.min(Math.max(width, header?.length ?? 0), 300) }, (_, index) => ({
    index,
    words: columnWords(header?.[index] ?? ''),
    cells: rows.map(({ cells }) => cells[index] ?? '').filter((cell) => cell !== '' && cell !== '-'),
  }));
}

const kindOf = (cell: string): string | undefined =>
  classifyPath(/^[A-Z]+ (\S+)/.exec(cell)?.[1] ?? cell)?.kind;

/**
 * Finds each column by what it holds, and by its name where several could be it. Nothing if each row is a request
 * of its own. `title` is the column that is named as the title, if there is one.
 */
export function findFetchColumns(table: Table, title?: number): FetchColumns | undefined {
  const columns = columnsOf(table, table.sample);
  const path = findPath(columns, table.sample.length);
  if (!path) return undefined;
  const kinds = new Set(path.cells.map(kindOf));
  const method = columns.find(
    (column) => share(column, (cell) => METHOD.test(cell.toUpperCase())) > 0.8,
  )?.index;
  const status = findStatus(columns, table.sample.length);
  const client = findClient(columnsOf(table, take(table.rows, ROWS_TO_JUDGE)));
  // A title may well be the name of a file, even of one that ends in ".ts".
  const isTitle =
    path.index === title || !path.cells.some((cell) => cell.includes('/') || /\d\.\w+$/.test(cell));
  const segmented = kinds.has('segment') && (!isTitle || kinds.has('playlist'));
  const overHttp = method !== undefined || (status !== undefined && table.header !== undefined);
  const named = findColumn([path.words], PATH) === 0;
  // Without segments, it takes more evidence to read rows as fetches when a column already names the title.
  const looksLikeFetches =
    title === undefined
      ? overHttp || (named && client.length > 0)
      : overHttp && client.length > 0 && !isTitle;
  if (!segmented && !looksLikeFetches) return undefined;
  const player = PLAYER.flatMap((pattern) => findColumn(table.header ?? [], [pattern]) ?? []);
  return {
    path: path.index,
    client,
    player: player.filter((column) => !client.includes(column)),
    method,
    status,
  };
}

function findPath(columns: readonly Column[], rows: number): Column | undefined {
  return best(columns, (column) => {
    if (/referr?er/.test(column.words)) return 0;
    const videos = column.cells.filter((cell) => (kindOf(cell) ?? 'page') !== 'page').length / rows;
    const targets = column.cells.filter((cell) => TARGET.test(cell)).length / rows;
    const named = findColumn([column.words], PATH) === 0 && column.cells.length > 0;
    // A column that holds whole lines of a log contains paths, but is not the column of paths.
    const isLine = share(column, (cell) => / "|" /.test(cell)) > 0.5;
    return isLine || !(named || videos > 0 || targets > 0.25) ? 0 : 4 * videos + targets + Number(named);
  });
}

function findStatus(columns: readonly Column[], rows: number): number | undefined {
  return best(columns, (column) => {
    const { words, cells } = column;
    const usual = share(column, isUsualStatus);
    if (/\b(?:status|code)\b|status$/.test(words))
      return usual > 0.5 ? (SERVER.test(words) ? 1 : 2) + cells.length / rows : 0;
    const isQuantity = /\b(?:bytes?|size|length|time|duration|ms|port|id)\b/.test(words);
    return !isQuantity && usual > 0.9 && cells.length > rows / 2 ? 0.5 : 0;
  })?.index;
}

/**
 * The columns that identify a client, best first. A forwarded address comes first, since the connection's own
 * address is then a proxy's and may change between fetches.
 */
function findClient(columns: readonly Column[]): number[] {
  const distinct = ({ cells }: Column): number => new Set(cells.map(clientOf)).size;
  const isNamed = ({ words }: Column): boolean => findColumn([words], CLIENT) === 0;
  const isServer = ({ words, cells }: Column): boolean => {
    const ports = new Set(cells.map((cell) => readAddress(cell)?.port ?? Infinity));
    return SERVER.test(words) || (ports.size <= 2 && Math.max(...ports) < LEAST_CLIENT_PORT);
  };
  const addresses = columns.filter(
    (column) => share(column, readAddress) > 0.5 && (isNamed(column) || !isServer(column)),
  );
  const direct = addresses.filter(({ words }) => !FORWARDED.test(words));
  const named = direct.filter((column) => isNamed(column) || /\b(?:client|remote|cli)/.test(column.words));
  const own =
    best(named, distinct) ??
    columns.find(
      (column) => isNamed(column) && /\b(?:ip|addr|address)\b/.test(column.words) && column.cells.length > 0,
    ) ??
    best(direct, distinct) ??
    columns.find((column) => isNamed(column) && column.cells.length > 0);
  const forwarded = best(
    addresses.filter(({ words }) => FORWARDED.test(words)),
    (column) => (distinct(column) > 1 || !own || distinct(own) === 1 ? distinct(column) : 0),
  );
  return [forwarded, own].flatMap((column) => column?.index ?? []);
}
