/** How long the driver waits for a reader. */
export interface Timeouts {
  /** For the TLS handshake, the greeting and each response. */
  answerMs: number;
  /** For a tag to turn up in the ordinary reading, before the reader is told to look for it alone. */
  passingTagMs: number;
  /** For that tag, from then on. */
  soughtTagMs: number;
  /** For the reader to agree to part. */
  closeMs: number;
}

export const DEFAULT_TIMEOUTS: Timeouts = {
  answerMs: 10_000,
  passingTagMs: 500,
  soughtTagMs: 4_000,
  closeMs: 2_000,
};
