import { defineProtocol, type Design, type Json, option, type Setting } from '@rondocast/model';
import {
  checkSegments,
  chooseSize,
  describeTable,
  liveDeadlineDesign,
  type LiveOptions,
  liveOptions,
  liveTableDesign,
  segmentsForWait,
} from '@rondocast/slotted';
import { countingBounds, MOST_TABLE_CHANNELS } from './bounds.js';
import { longestTable, requireTable, smallestTable, type Table } from './table.js';

/** The options of {@link alb}. */
export interface AlbOptions extends LiveOptions {
  /**
   * `on-demand` is Figure 16, with no cap on channels. `periodic` sends the table of Figure 11 for ever, and
   * `capped` sends only those of its cells that a viewer needs.
   */
  readonly recasts: 'on-demand' | 'capped' | 'periodic';
}

/** Adaptive live broadcasting. */
export const alb = defineProtocol<AlbOptions>({
  name: 'alb',
  summary: 'Sends a live event once, and recasts for latecomers only the segments that they missed',
  source: 'Yang, Yu, Tseng and Chen, "Adaptive Live Broadcasting for Highly-Demanded Videos"',
  live: true,
  options: {
    ...liveOptions,
    channels: option.count(
      'channels of the table, the live one included; by default the fewest that meet the wait',
      {
        max: MOST_TABLE_CHANNELS,
      },
    ),
    recasts: option.choice(
      'as late as possible on any channel, the needed cells of the table, or all of it; by default on-demand, or capped to keep to a limit or to given channels',
      ['on-demand', 'capped', 'periodic'],
    ),
  },
  design(setting, given) {
    const { maxChannels, clientChannels, clientBuffer = Infinity } = setting.limits;
    const isCapped =
      (given.channels ?? maxChannels ?? clientChannels) !== undefined || clientBuffer < setting.video.length;
    const { overrun = 'extend', recasts = isCapped ? 'capped' : 'on-demand' } = given;
    const chosen = { recasts, overrun };
    return recasts === 'on-demand' ? onDemand(setting, given, chosen) : withTable(setting, given, chosen);
  },
});

type Chosen = Pick<AlbOptions, 'recasts' | 'overrun'>;

const capacity = (channels: number): number => longestTable(channels)[0].length;

function onDemand(setting: Setting, given: Partial<AlbOptions>, chosen: Chosen): Design<AlbOptions> {
  const segments = checkSegments(
    given.segments ?? (given.channels === undefined ? segmentsForWait(setting) : capacity(given.channels)),
  );
  return {
    ...liveDeadlineDesign(setting, { segments, ...chosen }),
    describe: () => describe(segments, smallestTable(segments)),
  };
}

function withTable(setting: Setting, given: Partial<AlbOptions>, chosen: Chosen): Design<AlbOptions> {
  const tables = new Map<number, Table>();
  const tableFor = (segments: number): Table => {
    const table = tables.get(segments) ?? requireTable(segments);
    tables.set(segments, table);
    return table;
  };
  const periodic = chosen.recasts === 'periodic';
  const size = chooseSize(setting, given, {
    capacity,
    channelsFor: (segments) => tableFor(segments).length,
    fill: periodic,
  });
  const table = tableFor(size.segments);
  return {
    ...liveTableDesign(setting, { ...size, ...chosen }, { table: table.map((rota) => ({ rota })), periodic }),
    describe: () => describe(size.segments, table),
  };
}

function describe(segments: number, table: Table | undefined): Record<string, Json> {
  if (!table) return { segments };
  return {
    ...describeTable(
      segments,
      table.map((rota) => ({ rota })),
    ),
    countingBound: countingBounds(table.length).divisors,
    // Section 4.3: the disk does one read, and one write for each channel except the one that is sending
    // segment 1, which is played as it arrives.
    diskChannels: table.length,
  };
}
