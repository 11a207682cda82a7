import { inTurn, type Rota, type TableFamily } from '@rondocast/slotted';
import { tableFamily, tableProtocol } from './table-protocol.js';

/** Two channels that hold four times as many segments as the number of their first, which is even. */
function pair(first: number): Rota[] {
  const half = first / 2;
  return [
    [inTurn(first, half), inTurn(2 * first, first)],
    [inTurn(first + half, half), inTurn(3 * first, first), inTurn(4 * first, first)],
  ];
}

function build(channels: number): ReturnType<TableFamily['table']> {
  const rotas: Rota[] = [1];
  let next = 2;
  for (; rotas.length + 2 <= channels; next *= 5) rotas.push(...pair(next));
  if (rotas.length === channels) return { segments: next - 1, rotas };
  // A last channel with no partner repeats one run, as in fast broadcasting.
  return { segments: 2 * next - 1, rotas: [...rotas, inTurn(next, next)] };
}

/** Pagoda broadcasting. Past 19 channels its tables would pass the limit on segments. */
export const pagoda = tableProtocol(
  {
    name: 'pagoda',
    summary: 'Fills channels in pairs, and each pair cuts the wait to a fifth',
    source: 'Pâris, Carter and Long, "A Hybrid Broadcasting Protocol for Video on Demand"',
  },
  tableFamily(19, build),
);
