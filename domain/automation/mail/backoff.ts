import type { WatchOptions } from '@/nodes/integrations/mail/triggers';

const MAX_RETRY_AFTER_MS = 3_600_000;

/** The pause after a poll. `quietPolls` counts that poll if it found nothing, and `askedMs` is the provider's wish. */
export function pauseMs(
  { pollingInterval, maxPollingInterval }: Pick<WatchOptions, 'pollingInterval' | 'maxPollingInterval'>,
  quietPolls: number,
  askedMs = 0,
): number {
  const doubled = Math.min(pollingInterval * 2 ** Math.max(0, quietPolls - 1), maxPollingInterval);
  return Math.max(pollingInterval * 1000, doubled * 1000, Math.min(askedMs, MAX_RETRY_AFTER_MS));
}
