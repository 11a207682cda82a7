import { type Setting, UnfitError } from '@rondocast/model';
import { firstSegments, type Rota } from './rota.js';
import { chooseSize, type Size } from './sizing.js';

/** A periodic table for each number of channels, in which segment i comes at least every i slots. */
export interface TableFamily {
  /** The most channels that there is a table for. */
  readonly mostChannels: number;
  /**
   * The table for 1 to `mostChannels` channels: the segments that it holds, and one rota for each channel.
   */
  table(channels: number): { readonly segments: number; readonly rotas: readonly Rota[] };
}

/**
 * Picks a table of `family` by its size or for the wait, and silences any segments past the size. The size counts
 * `otherChannels` that the protocol uses beside the table.
 */
export function chooseTable(
  setting: Setting,
  given: Partial<Size>,
  family: TableFamily,
  otherChannels = 0,
): { size: Size; rotas: Rota[] } {
  const capacity = (channels: number): number => {
    if (channels <= otherChannels) return 0;
    if (channels - otherChannels <= family.mostChannels)
      return family.table(channels - otherChannels).segments;
    throw new UnfitError(
      `it would need more than the ${family.mostChannels + otherChannels} channels that it has tables for`,
    );
  };
  const size = chooseSize(setting, given, { capacity, fill: true });
  const { rotas } = family.table(size.channels - otherChannels);
  return {
    size,
    rotas: rotas.map((rota) => firstSegments(rota, size.segments)).filter((rota) => rota !== 0),
  };
}
