/**
 * Seconds of air time in one object, at most. A viewer whose listen starts inside an object has to hear all
 * of it for FEC to work, so this is less than `LEAD_SECONDS`.
 */
export const OBJECT_SECONDS = 0.5;

/** Schedulers run this far ahead of the wall clock, which gives a gateway time to hear its answer and join. */
export const LEAD_SECONDS = 1;

/** A gateway's default allowance. Packets may be late by half of it, and repair has the other half. */
export const MARGIN_SECONDS = 2;
