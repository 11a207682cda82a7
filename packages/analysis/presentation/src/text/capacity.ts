import { formatBitRate, formatRequestRate } from '@rondocast/model';
import type { Capacity } from '@rondocast/planner';
import { describeLimits } from '../labels.js';
import { resultFields } from './simulation.js';
import { fields } from './table.js';

/** The rates that a link carries by multicast and by plain HTTP, and the simulation that checked the first. */
export function capacityText(capacity: Capacity): string[] {
  const {
    requestsPerSecond: ours,
    unicastRequestsPerSecond: plain,
    atLeast,
    link,
    room,
    wait,
    result,
  } = capacity;
  const gain = plain > 0 ? `, ${(ours / plain).toFixed(1)} times as many` : '';
  const { Requests, Jumps, Bandwidth, Verified } = resultFields(result);
  return [
    'The requests that the link carries with 1% refused:',
    '',
    ...fields({
      Link: `${formatBitRate(link)}, of which ${formatBitRate(room)} is for the media`,
      Limits: describeLimits({ wait }),
      'Plain HTTP': formatRequestRate(plain),
      Multicast: `${atLeast ? 'at least ' : ''}${formatRequestRate(ours)} with ${result.protocol}${gain}`,
    }),
    '',
    ours > 0 ? 'A simulation at that rate:' : 'No rate that was tried passed. A simulation at the first:',
    '',
    ...fields({ Requests, Jumps, Bandwidth, Verified }),
    ...result.faults.map(({ message }) => message),
  ];
}
