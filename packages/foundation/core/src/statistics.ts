/** A sample mean with its 95% confidence interval. */
export interface Estimate {
  /** The mean of the samples, in their unit. NaN when there are none. */
  readonly mean: number;
  /** The true mean lies within `mean` ± this with 95% confidence. Infinite for fewer than two samples. */
  readonly halfWidth: number;
}

/** Student's t at 97.5% for 1 to 9 degrees of freedom. */
const FEW_DEGREES = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262];

function studentT(degrees: number): number {
  // Beyond the table, the Cornish-Fisher expansion is right to three decimals.
  return FEW_DEGREES[degrees - 1] ?? 1.95996 + (2.37227 + (2.8225 + 2.556 / degrees) / degrees) / degrees;
}

/** The mean of independent samples, with its 95% interval. */
export function confidenceInterval(samples: readonly number[]): Estimate {
  const count = samples.length;
  const mean = samples.reduce((sum, sample) => sum + sample, 0) / count;
  if (count < 2) return { mean, halfWidth: Infinity };
  const variance = samples.reduce((sum, sample) => sum + (sample - mean) ** 2, 0) / (count - 1);
  return { mean, halfWidth: studentT(count - 1) * Math.sqrt(variance / count) };
}
