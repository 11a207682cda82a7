/** How many times the gap between a delay that fails and one that fits is halved. Each try costs a booking. */
const HALVINGS = 3;

/**
 * Finds about the least delay, up to `patience` seconds, at which `attempt` succeeds, and returns what it gave.
 * Any success but the last is handed to `undo`. Delays start at `step` and double.
 */
export function withLeastDelay<Booking>(
  { step, patience }: { step: number; patience: number },
  attempt: (delay: number) => Booking | undefined,
  undo: (booking: Booking) => void,
): Booking | undefined {
  let tooShort = 0;
  let delay = 0;
  let booking = attempt(0);
  while (!booking && delay < patience) {
    tooShort = delay;
    delay = Math.min(patience, Math.max(step, 2 * delay));
    booking = attempt(delay);
  }
  if (!booking || delay - tooShort <= step) return booking;
  undo(booking);
  for (let halving = 0; halving < HALVINGS && delay - tooShort > step; halving++) {
    const middle = (tooShort + delay) / 2;
    const found = attempt(middle);
    if (found) undo(found);
    if (found) delay = middle;
    else tooShort = middle;
  }
  return attempt(delay);
}
