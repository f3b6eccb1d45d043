/** docs/reference/api.md explains these. */
export const API_LIMITS = {
  depth: 15,
  cost: 250_000,
  /** Validation compares fields in pairs, so its time grows with the square of this. */
  tokens: 2_000,
  visitorTokens: 500,
  visitorBodyBytes: 256 * 1024,
  openStreams: 50,
} as const;
