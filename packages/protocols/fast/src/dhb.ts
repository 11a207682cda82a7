import { defineProtocol, type Output, type Scheduler, UnfitError } from '@rondocast/model';
import {
  chooseSize,
  createGrid,
  type Grid,
  inTurn,
  oncePerSlot,
  SegmentSender,
  type Size,
  sizeOptions,
  Timeline,
} from '@rondocast/slotted';

/** Dynamic heuristic broadcasting. */
export const dhb = defineProtocol<Size>({
  name: 'dhb',
  summary: 'Sends segments on demand, each in the least busy slot that is in time, on any channel',
  source: 'Carter, Pâris, Mohan and Long, "A Dynamic Heuristic Broadcasting Protocol for Video-on-Demand"',
  options: {
    channels: {
      ...sizeOptions.channels,
      description: 'cuts the video as fast broadcasting does for this many channels; the peak may be higher',
    },
    segments: sizeOptions.segments,
  },
  design(setting, given) {
    const { segments } = chooseSize(setting, given, { capacity: (channels) => 2 ** channels - 1 });
    const grid = createGrid(setting.video.length, segments);
    const peak = provenPeak(segments);
    const { maxChannels = Infinity, clientChannels = Infinity } = setting.limits;
    if (peak > Math.min(maxChannels, clientChannels)) {
      throw new UnfitError(`it smooths its peaks, but cannot promise fewer than ${peak} channels`);
    }
    return {
      options: { segments },
      guarantees: {
        wait: grid.slotLength,
        clientChannels: peak,
        clientBuffer: setting.video.length * (1 - 1 / peak),
        maxChannels: peak,
      },
      describe: () => ({ segments }),
      createScheduler: (output) => createScheduler(output, grid),
    };
  },
});

/**
 * A ceiling on the channels under any demand, for n segments and any j. At most n − 1 other segments are
 * booked at once, and a segment numbered j or more has at least j slots to choose from. So it finds one that
 * holds at most (n − 1) / j others. Once such segments have filled a slot that far, only the j − 1 earlier
 * segments can add to it. The sum is least near j = √n.
 */
function provenPeak(segments: number): number {
  const j = Math.ceil(Math.sqrt(segments));
  return Math.floor((segments - 1) / j) + j;
}

function createScheduler(output: Output, grid: Grid): Scheduler {
  const { segments, slotLength } = grid;
  const sender = new SegmentSender(grid, output);
  const timelines: Timeline[] = [];

  // A slot fills its channels from 0 up, so the first channel with room has it in a least busy slot.
  const book = (segment: number, opening: number): void => {
    for (let channel = 0; ; channel++) {
      if (channel === timelines.length) timelines.push(new Timeline(segments, opening));
      const slot = timelines[channel].latestFree(opening + segment - 1);
      if (slot < 0) continue;
      timelines[channel].book(slot, segment);
      return sender.send(channel, slot, segment);
    }
  };
  const receive = oncePerSlot(grid, (requestSlot) => {
    const opening = requestSlot + 1;
    const missed = timelines.length === 0 ? inTurn(1, segments) : [];
    for (const timeline of timelines) timeline.open(opening, missed);
    for (const segment of missed.sort((a, b) => a - b)) book(segment, opening);
    sender.flush();
    const start = opening * slotLength;
    const listens = timelines.map(({ lastBooked }, channel) => ({
      channel,
      start,
      end: (lastBooked + 1) * slotLength,
    }));
    return { play: start, listens: listens.filter(({ end }) => end > start) };
  });
  return { request: ({ viewer, time }) => output.admit(viewer, receive(time)), advance() {} };
}
