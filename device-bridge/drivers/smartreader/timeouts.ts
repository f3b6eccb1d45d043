/** How long the driver waits for a reader. */
export interface Timeouts {
  /** For each answer, connecting included. */
  answerMs: number;
  /** For the status to show a start or a stop, which the reader only queues. */
  confirmMs: number;
  /** Between two looks at the status meanwhile. */
  pollMs: number;
  /** For the first word from a reader that is reading, before its page explains the silence. */
  silenceMs: number;
}

export const DEFAULT_TIMEOUTS: Timeouts = {
  answerMs: 10_000,
  confirmMs: 10_000,
  pollMs: 200,
  silenceMs: 30_000,
};
