/** The [from, to] of each stretch that a viewing plays. */
export function stretches({ time, from, actions }, length = Infinity) {
  const events = [{ time, kind: 'play', position: from }, ...actions, { time: Infinity }];
  return events.flatMap((event, at) =>
    event.kind === 'play'
      ? [[event.position, Math.min(length, event.position + events[at + 1].time - event.time)]]
      : [],
  );
}

/** What a viewing costs by unicast. */
export function distinctSeconds(viewing, length = Infinity) {
  let [total, reached] = [0, 0];
  for (const [from, to] of stretches(viewing, length).sort(([a], [b]) => a - b)) {
    total += Math.max(0, to - Math.max(from, reached));
    reached = Math.max(reached, to);
  }
  return total;
}
