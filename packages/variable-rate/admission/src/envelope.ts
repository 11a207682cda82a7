import { InputError } from '@rondocast/model';

/** A part of an envelope in which the reservation is constant. */
export interface Step {
  /** Its length in frames, a whole number from 1. */
  readonly frames: number;
  /** Reserved for each frame of the step. */
  readonly bits: number;
}

/** A reservation that changes in steps, from frame 0 on. Nothing is reserved after the last step. */
export type Envelope = readonly Step[];

export function envelopeFrames(envelope: Envelope): number {
  return envelope.reduce((sum, step) => sum + step.frames, 0);
}

/** All that is reserved. */
export function envelopeBits(envelope: Envelope): number {
  return envelope.reduce((sum, step) => sum + step.frames * step.bits, 0);
}

/** The most that is reserved for one frame. */
export function envelopePeak(envelope: Envelope): number {
  return envelope.reduce((peak, step) => Math.max(peak, step.bits), 0);
}

export function requireWhole(name: string, value: number, least: number): void {
  if (!Number.isSafeInteger(value) || value < least) {
    throw new InputError(`${name} must be a whole number from ${least}, not ${value}`);
  }
}

/** Adds frames to the end of `steps`, as part of the last step if that is just as high. */
export function append(steps: Step[], frames: number, bits: number): void {
  if (frames <= 0) return;
  const last = steps.length - 1;
  if (last >= 0 && steps[last].bits === bits) steps[last] = { frames: steps[last].frames + frames, bits };
  else steps.push({ frames, bits });
}

const NOTHING: Step = { frames: Infinity, bits: 0 };

/** The two reservations together, when `second` starts `offsetFrames` after `first`. */
export function addEnvelopes(first: Envelope, second: Envelope, offsetFrames = 0): Envelope {
  requireWhole('the offset', offsetFrames, 0);
  const sum: Step[] = [];
  let one = first.at(0) ?? NOTHING;
  let other: Step = { frames: offsetFrames, bits: 0 };
  let oneEnd = one.frames;
  let otherEnd = other.frames;
  for (let frame = 0, nextOne = 1, nextOther = 0; one !== NOTHING || other !== NOTHING;) {
    const end = Math.min(oneEnd, otherEnd);
    append(sum, end - frame, one.bits + other.bits);
    frame = end;
    if (oneEnd === end) {
      one = nextOne < first.length ? first[nextOne++] : NOTHING;
      oneEnd += one.frames;
    }
    if (otherEnd === end) {
      other = nextOther < second.length ? second[nextOther++] : NOTHING;
      otherEnd += other.frames;
    }
  }
  return sum;
}

/** The part from frame `from` up to frame `to`. */
export function trimEnvelope(envelope: Envelope, from: number, to = Infinity): Envelope {
  if (!(from >= 0 && to >= from)) throw new InputError(`frames ${from} to ${to} are not a range from 0`);
  const kept: Step[] = [];
  let start = 0;
  for (const step of envelope) {
    const frames = Math.min(start + step.frames, to) - Math.max(start, from);
    if (frames > 0) kept.push(frames === step.frames ? step : { frames, bits: step.bits });
    start += step.frames;
  }
  return kept;
}
