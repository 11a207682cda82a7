import { InputError, NO_OUTPUT, type Plan, type Reception, TIME_TOLERANCE } from '@rondocast/model';

/** Table cells to look at, over all the viewers that are tried. */
const WORK = 4_000_000;

/**
 * The busiest slot of a viewer's disk, in multiples of the play rate (section 4.3). A segment that arrives before
 * it is due is written then and read later; one that arrives as it plays never touches the disk.
 *
 * It is measured on a run of `plan`, which may be of any slotted live protocol. A viewer comes in each slot of the
 * event and of as long again, or in evenly spread slots when there are more than about 500 segments.
 */
export function peakDiskRate<Options extends { readonly segments?: unknown }>(plan: Plan<Options>): number {
  const { segments } = plan.options;
  if (typeof segments !== 'number' || !plan.protocol.live) {
    throw new InputError(`${plan.protocol.name} is not a slotted live protocol`);
  }
  const { length } = plan.setting.video;
  const slotLength = length / segments;
  const inSlots = (seconds: number): number => Math.round(seconds / slotLength);
  const slots = 3 * segments + 1;
  const segmentsSent: Int32Array[] = [];
  const receptions: Reception[] = [];
  const scheduler = plan.createScheduler({
    ...NO_OUTPUT,
    send({ channel, start, from, to }) {
      const row = (segmentsSent[channel] ??= new Int32Array(slots));
      for (let step = 0; step < inSlots(to - from); step++)
        row[inSlots(start) + step] = inSlots(from) + step + 1;
    },
    admit: (_, reception) => receptions.push(reception),
  });
  const stride = Math.ceil(Math.min(segments, (2 * segments ** 2 * Math.log(segments + 2)) / WORK));
  let ended = false;
  for (let slot = 0; slot < 2 * segments; slot += stride) {
    if (slot >= segments && !ended) scheduler.endEvent?.(length, 0);
    ended = slot >= segments;
    scheduler.request({ viewer: slot, title: 0, time: slot * slotLength });
  }
  scheduler.advance(slots * slotLength - TIME_TOLERANCE);

  const peakOf = ({ play, listens }: Reception): number => {
    const held = new Uint8Array(segments + 1);
    const tuned = listens.map(({ channel, start, end }) => ({
      channel,
      start: inSlots(start),
      end: inSlots(end),
    }));
    let peak = 0;
    for (let playing = 1, slot = inSlots(play); playing <= segments; playing++, slot++) {
      let transfers = held[playing];
      for (const { channel, start, end } of tuned) {
        const segment = slot >= start && slot < end ? (segmentsSent.at(channel)?.[slot] ?? 0) : 0;
        if (segment <= playing || held[segment]) continue;
        held[segment] = 1;
        transfers++;
      }
      peak = Math.max(peak, transfers);
    }
    return peak;
  };
  return receptions.reduce((peak, reception) => Math.max(peak, peakOf(reception)), 0);
}
