/** Input past these sizes is refused at once, before it can exhaust memory. */
export const INPUT_LIMITS = {
  fileBytes: 512_000_000,
  lineBytes: 1_000_000,
  frames: 5_000_000,
  requests: 50_000_000,
  segments: 5_000_000,
  playlistDepth: 2,
} as const;
