import { formatDuration, requiredWait, type Setting, TIME_TOLERANCE, UnfitError } from '@rondocast/model';
import { firstNearlyBest, swabMeanChannels } from './bandwidth.js';
import { layoutChoices } from './choices.js';
import type { SwabLayout } from './layout.js';
import { RateEstimator } from './rate-estimator.js';
import { LIMITED_VIEWERS, type StartRule, startRule } from './start-rule.js';

/** The options of {@link swab}. */
export interface SwabOptions {
  /**
   * The broadcast's channels, K, from 1 to 30. With `adapt` it is only the first value. Default: the best for
   * the request rate.
   */
  readonly channels: number;
  /**
   * Whether K may change between clusters. Default: true, unless `channels` is given or the limits rule it
   * out.
   */
  readonly adapt: boolean;
  /** The share of the estimated rate that each update keeps, from 0 to 1. Default 0.9. */
  readonly smoothing: number;
  /** Seconds between updates of the estimated rate. Default 60. */
  readonly updateInterval: number;
}

/** One way to run SWAB. */
export interface Mode extends SwabLayout, StartRule {}

/** The workload adaptor: which modes a title may run in, and how it follows the demand between them. */
export interface Adaptor {
  readonly options: SwabOptions;
  readonly first: Mode;
  readonly modes: readonly Mode[];
  /** A fresh estimator, and the mode that it gives a cluster that starts at some time. */
  start(): { estimator: RateEstimator; modeAt: (time: number) => Mode };
}

/**
 * The peak of segments A and B and the broadcast together. If every viewer starts with a cluster, each
 * cluster is simply one whole stream.
 */
export function peakChannels(mode: Mode): number {
  return mode.latestStart === 0
    ? Math.ceil(mode.length / mode.period - 1e-9)
    : mode.startsPerSlot + 1 + mode.channels;
}

function modesWithin(setting: Setting, channels?: number): Mode[] {
  const { limits } = setting;
  // A cap needs a wait, because the peak is bounded only if viewers share their copies of segment A.
  const wait = limits.maxChannels === undefined ? (limits.wait ?? 0) : requiredWait(setting);
  const all = layoutChoices(setting, 2, channels).map((layout) => {
    const starts = wait > TIME_TOLERANCE ? Math.ceil(layout.slot / (wait + TIME_TOLERANCE / 10)) : Infinity;
    return { ...layout, ...startRule(layout, starts, limits) };
  });
  let modes = all.filter(({ guarantees }) => guarantees.wait <= wait + TIME_TOLERANCE);
  if (modes.length === 0) {
    const least = formatDuration(Math.min(...all.map(({ guarantees }) => guarantees.wait)));
    if (limits.wait !== undefined) throw new UnfitError(`${LIMITED_VIEWERS}, which can take ${least}`);
    setting.notify(`In SWAB, ${LIMITED_VIEWERS}.`);
    modes = all;
  }
  const affordable = modes.filter((mode) => peakChannels(mode) <= (limits.maxChannels ?? Infinity));
  if (affordable.length > 0) return affordable;
  const least = Math.min(...modes.map(peakChannels));
  if (least === Infinity)
    throw new UnfitError('instant start gives each viewer a stream, so no cap can hold');
  throw new UnfitError(`it needs ${least} channels for this wait, over the limit of ${limits.maxChannels}`);
}

function bestMode(modes: readonly Mode[], requestRate: number): Mode {
  return firstNearlyBest(modes, (mode) =>
    swabMeanChannels(mode.channels, requestRate * mode.length, mode.startsPerSlot),
  );
}

export function createAdaptor(setting: Setting, given: Partial<SwabOptions>): Adaptor {
  const { channels, smoothing = 0.9, updateInterval = 60 } = given;
  const { requestRate, limits } = setting;
  const choices = modesWithin(setting, channels);
  // Two things rule out adapting. Old and new clusters overlap when the mode changes, which could break a
  // cap. And a limited viewer who is sent to the next cluster fixes that cluster's mode before its time.
  const canAdapt =
    limits.maxChannels === undefined && choices.every(({ latestStart }) => latestStart === Infinity);
  if (given.adapt && !canAdapt)
    throw new UnfitError('it cannot adapt under a server cap or for limited viewers');
  const adapt = given.adapt ?? (canAdapt && channels === undefined);
  // Too many channels cost nothing on average and too few cost dearly, so an unknown rate counts as a high one.
  const first = bestMode(choices, requestRate ?? 1000 / setting.video.length);
  const unlimited = (mode: Mode): boolean => mode.latestStart === Infinity;
  const modes = adapt ? modesWithin(setting).filter(unlimited) : [first];
  return {
    options: { channels: first.channels, adapt, smoothing, updateInterval },
    first,
    modes,
    start() {
      const estimator = new RateEstimator(requestRate ?? 0, smoothing, updateInterval);
      return {
        estimator,
        modeAt: (time) => (time > 0 && adapt ? bestMode(modes, estimator.rateAt(time)) : first),
      };
    },
  };
}
