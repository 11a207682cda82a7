import { csvLine } from '@rondocast/text';
import type { ScheduleTransmission } from '@rondocast/verifier';

/** What was sent as CSV, in parts, since it may not fit one string. `names` has the name of each title. */
export function* transmissionsCsv(
  transmissions: Iterable<ScheduleTransmission>,
  names: readonly string[],
): Generator<string> {
  let text = csvLine(['title', 'channel', 'start', 'end', 'from', 'to']);
  for (const { title = 0, channel, start, end, from, to } of transmissions) {
    text += csvLine([names[title], channel, start, end, from, to]);
    if (text.length < 1 << 16) continue;
    yield text;
    text = '';
  }
  yield text;
}
