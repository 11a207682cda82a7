import {
  type Design,
  type Limits,
  option,
  type OptionSchema,
  type Reception,
  type Setting,
} from '@rondocast/model';
import { createGrid, type Grid, oncePerSlot } from './grid.js';
import { extensions, liveListens, type LiveRule, type Overrun } from './live-rule.js';
import { LiveScheduler } from './live-scheduler.js';
import { type Recaster, tableRecaster } from './recasts.js';
import { forEachRecurrence } from './rota.js';
import { type Size, sizeOptions } from './sizing.js';
import { tableBufferSlots } from './table-buffer.js';
import { describeTable, type TableChannel } from './table.js';

/** The options of a slotted live protocol. */
export interface LiveOptions extends Size {
  /** What latecomers are offered once the event runs past its forecast length. Default `extend`. */
  readonly overrun: Overrun;
}

/** The schema of {@link LiveOptions}, for a protocol's `options`. */
export const liveOptions: OptionSchema<LiveOptions> = {
  ...sizeOptions,
  channels: {
    ...sizeOptions.channels,
    description: 'channels, the live one included; by default the fewest that meet the wait',
  },
  overrun: option.choice(
    'past the forecast length, offer latecomers only that much (roll) or everything, on extra channels (extend, the default)',
    ['roll', 'extend'],
  ),
};

/** The segment table of a live protocol, and how recasts use it. */
export interface LiveTable {
  /** Channel 0 is the live one. Its rota is what it sends once the forecast is over, and may be silence. */
  readonly table: readonly TableChannel[];
  /** Sends the whole table for ever. Otherwise a cell goes out only if a viewer needs it. */
  readonly periodic?: boolean;
  /** Makes each scheduler's way of booking cells. By default a segment takes its next cell in the table. */
  readonly createRecaster?: () => Recaster;
}

/**
 * The design of a live protocol whose recasts keep to the channels of a table. Its guarantees on channels and
 * buffer hold for an event that is no longer than forecast.
 */
export function liveTableDesign<Options extends Omit<LiveOptions, 'channels'>>(
  setting: Setting,
  options: Options,
  { table, periodic, createRecaster }: LiveTable,
): Design<Options> {
  if ((setting.limits.maxChannels ?? setting.limits.clientChannels) !== undefined) {
    setting.notify('An event that runs past its forecast length needs more channels than are planned.');
  }
  const grid = createGrid(setting.video.length, options.segments);
  let shared: Recaster | undefined;
  const nextCell: Recaster = (...request) => (shared ??= tableRecaster(table))(...request);
  const rule = {
    grid,
    overrun: options.overrun,
    channels: table.length,
    recaster: nextCell,
    reusesLiveChannel: table[0].rota !== 0,
    periodic: periodic ? table : undefined,
  };
  // With `roll`, where a viewer starts depends on when the event ended. A viewer on a one-way link cannot
  // know that, so only `extend` works there.
  const oneWay = periodic && options.overrun === 'extend';
  return {
    options,
    guarantees: tableGuarantees(grid, table, !createRecaster),
    describe: () => describeTable(grid.segments, table),
    createScheduler: (output) =>
      new LiveScheduler(output, { ...rule, recaster: createRecaster?.() ?? nextCell }),
    ...(oneWay && { tune: oncePerSlot(grid, (requestSlot) => tuneOneWay(rule, nextCell, requestSlot + 1)) }),
  };
}

/** The design of a live protocol that sends each recast at its deadline, on as many channels as that takes. */
export function liveDeadlineDesign<Options extends Omit<LiveOptions, 'channels'>>(
  setting: Setting,
  options: Options,
): Design<Options> {
  const grid = createGrid(setting.video.length, options.segments);
  return {
    options,
    guarantees: { wait: grid.slotLength, clientBuffer: (grid.segments - 1) * grid.slotLength },
    createScheduler: (output) => new LiveScheduler(output, { grid, overrun: options.overrun, channels: 1 }),
  };
}

/** A viewer who cannot know whether the event is over listens as if it were not. */
function tuneOneWay(rule: LiveRule, nextCell: Recaster, opening: number): Reception {
  const lastSlots: number[] = [];
  for (let segment = 1; segment <= Math.min(opening, rule.grid.segments); segment++) {
    const { channel, slot } = nextCell(segment, opening, opening + segment - 1);
    lastSlots[channel] = Math.max(lastSlots[channel] ?? 0, slot);
  }
  for (const { channel, first } of extensions(rule, opening)) lastSlots[channel] = opening + first - 1;
  return { play: opening * rule.grid.slotLength, listens: liveListens(rule, opening, lastSlots, Infinity) };
}

/**
 * The buffer is the least of three bounds. First, playing drains the buffer as fast as channel 0 fills it, so
 * a viewer holds no more than the segments on the other channels. Second, k channels need 1/k of the video's
 * length to bring it in, and that much is played meanwhile. Third, if recasts are `inStep` with the table,
 * each segment comes no more often than the table says.
 */
function tableGuarantees(grid: Grid, table: readonly TableChannel[], inStep: boolean): Limits {
  const { segments, slotLength } = grid;
  const recast = new Uint8Array(segments + 1);
  for (const { rota } of table.slice(1)) forEachRecurrence(rota, ({ segment }) => (recast[segment] = 1));
  const held = Math.min(
    recast.reduce((sum, flag) => sum + flag),
    segments * (1 - 1 / table.length),
    inStep ? tableBufferSlots(grid, table.slice(1), 1) : Infinity,
  );
  return {
    wait: slotLength,
    clientChannels: table.length,
    clientBuffer: held * slotLength,
    maxChannels: table.length,
  };
}
