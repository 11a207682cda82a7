import { Heap } from '@rondocast/core';
import { append, type Envelope, envelopeFrames, requireWhole, type Step } from './envelope.js';

interface Span {
  readonly start: number;
  readonly end: number;
  readonly bits: number;
}

/** Moves the ends of each step, and keeps the higher step wherever two then overlap. */
function outline(envelope: Envelope, move: (start: number, end: number, bits: number) => Span): Envelope {
  let edge = 0;
  const spans = envelope.map(({ frames, bits }) => move(edge, (edge += frames), bits));
  const length = spans.at(-1)?.end ?? 0;
  const open = new Heap<Span>();
  const steps: Step[] = [];
  for (let frame = 0, next = 0; frame < length;) {
    for (; next < spans.length && spans[next].start <= frame; next++)
      open.push(-spans[next].bits, spans[next]);
    const highest = open.pop();
    if (highest.end <= frame) continue;
    const end = Math.min(highest.end, spans.at(next)?.start ?? Infinity);
    append(steps, end - frame, highest.bits);
    open.push(-highest.bits, highest);
    frame = end;
  }
  return steps;
}

/**
 * Makes room for a network that changes a reservation up to `delayFrames` early or late. Each step grows by
 * that much into its lower neighbours, and may swallow them (section 2.1.4 of the thesis).
 */
export function widenEnvelope(envelope: Envelope, delayFrames: number): Envelope {
  requireWhole('the delay in frames', delayFrames, 0);
  if (delayFrames === 0) return envelope;
  const length = envelopeFrames(envelope);
  return outline(envelope, (start, end, bits) => ({
    start: Math.max(0, start - delayFrames),
    end: Math.min(length, end + delayFrames),
    bits,
  }));
}

/** The same reservation on a clock of another frame rate. A frame that straddles two steps takes the higher. */
export function retimeEnvelope(envelope: Envelope, fromFps: number, toFps: number): Envelope {
  if (fromFps === toFps) return envelope;
  return outline(envelope, (start, end, bits) => ({
    start: Math.floor((start * toFps) / fromFps),
    end: Math.ceil((end * toFps) / fromFps),
    bits: (bits * fromFps) / toFps,
  }));
}
