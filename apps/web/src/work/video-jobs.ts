import { type EnvelopeOptions, fitEnvelope, type FittedEnvelope } from '@rondocast/admission';
import type { Video } from '@rondocast/model';
import { type Cuts, type CutsInput, cutsOf } from '@rondocast/presentation/schedule/cuts';
import { finished, type Step } from './messages.js';

export function* envelope(
  input: EnvelopeOptions & { readonly video: Video },
): Generator<Step<FittedEnvelope>> {
  yield finished(fitEnvelope(input.video, input));
}

export function* cuts(input: CutsInput & { readonly protocols: readonly string[] }): Generator<Step<Cuts[]>> {
  const output: Cuts[] = [];
  for (const protocol of input.protocols) {
    output.push(cutsOf(protocol, input));
    yield { done: output.length / input.protocols.length, output };
  }
}
