import { createHash } from 'node:crypto';

// A provider may replace a Message-ID or drop a header, so mail that a step sends is marked by both.

export const STEP_HEADER = 'X-Millrace-Step';

/** Hashed, since a step's key may be long and holds characters that a Message-ID must not. */
export function stepMarkOf(stepKey: string): string {
  return createHash('sha256').update(stepKey).digest('hex').slice(0, 32);
}

export function messageIdOf(stepMark: string, sender: string): string {
  const domain = /@([a-z\d.-]+)$/i.exec(sender)?.[1] ?? 'millrace.invalid';
  return `<${stepMark}.millrace@${domain}>`;
}

export function stepMarkIn(messageId: string | null): string | undefined {
  return /^<([\da-f]{32})\.millrace@/.exec(messageId ?? '')?.[1];
}
