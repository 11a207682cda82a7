import { INPUT_LIMITS, InputError } from '@rondocast/model';

export function requireFromZero(name: string, value: number): void {
  if (!(value >= 0 && value < Infinity)) throw new InputError(`${name} must be 0 or more, not ${value}`);
}

export function requireAboveZero(name: string, value: number): void {
  if (!(value > 0 && value < Infinity)) throw new InputError(`${name} must be above 0, not ${value}`);
}

export function requireCount(name: string, value: number, least: number): void {
  if (!(Number.isInteger(value) && value >= least)) {
    throw new InputError(`${name} must be a whole number from ${least}, not ${value}`);
  }
}

export function requireWithinLimit(requests: number): void {
  if (requests > INPUT_LIMITS.requests) {
    throw new InputError('the demand is past the limit of 50 million requests');
  }
}
