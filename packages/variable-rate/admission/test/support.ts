import fc from 'fast-check';

/** Frame sizes with ties, empty frames, spikes and long slopes. */
export const frameSizes = fc.oneof(
  fc.array(fc.nat(3), { minLength: 1, maxLength: 40, size: 'max' }),
  fc.array(fc.oneof(fc.constant(0), fc.nat(100), fc.nat(1e7)), { minLength: 1, maxLength: 40, size: 'max' }),
  fc
    .array(fc.nat(12), { minLength: 1, maxLength: 60, size: 'max' })
    .map((noise) => noise.map((size, frame) => size + 3 * (60 - frame))),
);

export const envelopes = fc.array(fc.record({ frames: fc.integer({ min: 1, max: 6 }), bits: fc.nat(9) }), {
  minLength: 1,
  maxLength: 8,
});

export const perFrame = (envelope) => envelope.flatMap(({ frames, bits }) => Array(frames).fill(bits));

export const sum = (values) => values.reduce((total, value) => total + value, 0);
