import { StepError } from '@/model/errors';

const CODES = {
  AMQP: 'AMQP',
  Elasticsearch: 'ELASTICSEARCH',
  Kafka: 'KAFKA',
  MongoDB: 'MONGODB',
  Redis: 'REDIS',
  SFTP: 'SFTP',
} as const;

/** The error that all the others came of, which libraries wrap in vaguer ones. */
export function rootCause(error: unknown): unknown {
  const inner = error instanceof AggregateError ? error.errors.at(-1) : error instanceof Error && error.cause;
  return inner instanceof Error && !(error instanceof StepError) ? rootCause(inner) : error;
}

/** What a server has turned down, in its own words. */
export function refusedBy(
  service: keyof typeof CODES,
  reason: string,
  retryable = false,
  effect?: 'unknown',
): StepError {
  const sentence = reason.trim().replace(/[.!]?$/, '.');
  return new StepError(CODES[service], `${service} refused: ${sentence}`, { retryable, effect });
}
