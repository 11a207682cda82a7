import { formatDuration, UnfitError } from '@rondocast/model';
import type { Candidate } from './candidates.js';
import type { Aim } from './rank.js';
import { type Outcome, type Problem, Trial } from './trial.js';
import { firstThatFits, lowerBoundBitsPerSecond, waitsFor } from './wait-search.js';

interface Single {
  readonly candidate: Candidate;
  readonly outcome: Outcome;
}

export interface Decision {
  readonly trial: Trial;
  readonly aim: Aim;
  readonly chosen: Outcome;
  /** Best first. */
  readonly singles: readonly Single[];
}

/** How many bits a second a sum of streams may be over the link through floating-point error alone. */
const ROUNDING = 1e-3;

const isSound = ({ result }: Outcome): boolean => result.faults.length === 0 && result.rejected === 0;
export const costOf = ({ result }: Outcome, aim: Aim): number => result[`${aim}BitsPerSecond`];
export const fitsIn = (outcome: Outcome | undefined, room: number): boolean =>
  outcome !== undefined && isSound(outcome) && costOf(outcome, 'peak') <= room + ROUNDING;

/** The lowest mean at this wait, or the lowest peak if that mean comes with a peak past `room`. */
export function leastBandwidth(problem: Problem, wait: number, room: number): Decision {
  const trial = new Trial(problem, wait);
  const aim = room === Infinity || fitsIn(trial.mixed('mean'), room) ? 'mean' : 'peak';
  return decide(problem, trial, aim, room);
}

/** The decision at the shortest wait that fits, or at the longest wait if none does. */
export function shortestWait(problem: Problem, room: number): Decision {
  const waits = waitsFor(problem.titles);
  const trials: Trial[] = [];
  const trialAt = (index: number): Trial => (trials[index] ??= new Trial(problem, waits[index]));
  const bounds = waits.map((wait) => lowerBoundBitsPerSecond(problem.titles, wait));
  const found = firstThatFits(bounds, room + ROUNDING, (index) => {
    const outcome = trialAt(index).mixed('peak');
    return outcome && isSound(outcome) ? costOf(outcome, 'peak') : Infinity;
  });
  let index = Math.min(found, waits.length - 1);
  let decision = decide(problem, trialAt(index), 'peak', room);
  // Where one protocol did better than the mix, it may also fit at a wait where the mix did not.
  while (index > 0 && decision.chosen !== trialAt(index).mixed('peak')) {
    const { candidate } = decision.chosen.choices[0];
    if (!fitsIn(trialAt(--index).single(candidate), room)) break;
    const shorter = trialAt(index).mixed('peak') && decide(problem, trialAt(index), 'peak', room);
    if (!shorter || !fitsIn(shorter.chosen, room)) break;
    decision = shorter;
  }
  return decision;
}

/** Simulates the mix beside the best single protocol, and beside `auto`, which a server runs unless told otherwise. */
function decide({ candidates }: Problem, trial: Trial, aim: Aim, room: number): Decision {
  const mixed = trial.mixed(aim);
  if (!mixed) {
    const wait = formatDuration(trial.wait);
    throw new UnfitError(`no protocol serves every title within the viewers' limits and a wait of ${wait}`);
  }
  const ranked = trial.rank(aim).singles;
  const best = ranked.find((candidate) => fitsIn(trial.single(candidate), Infinity));
  const singles = candidates
    .filter((candidate) => candidate === best || candidate.protocol.name === 'auto')
    .flatMap((candidate) => {
      const outcome = trial.single(candidate);
      return outcome && isSound(outcome) ? [{ candidate, outcome }] : [];
    })
    .sort((a, b) => costOf(a.outcome, aim) - costOf(b.outcome, aim));
  // Pilot runs are short and can rank close rivals wrongly, so the full simulations decide.
  const rival = singles.find(
    ({ candidate, outcome }) => ranked.includes(candidate) && (aim === 'peak' || fitsIn(outcome, room)),
  )?.outcome;
  const chosen = rival && (!isSound(mixed) || costOf(rival, aim) < costOf(mixed, aim)) ? rival : mixed;
  return { trial, aim, chosen, singles };
}
