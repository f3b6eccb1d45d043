import { hostname } from 'node:os';
import { type Logger, pino } from 'pino';
import { codeOf, messageOf, Refusal } from '@/model/errors';

const LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'];

// Drivers hang queries, parameters and rows on their errors, and those are users' data.
function essentialsOf(error: unknown): object {
  return {
    message: messageOf(error),
    code: codeOf(error),
    stack: error instanceof Error ? error.stack : undefined,
  };
}

export function readLogLevel(given: string | undefined): string {
  const level = given?.trim().toLowerCase() || 'info';
  if (LEVELS.includes(level)) return level;
  throw new Refusal('BAD_INPUT', `MILLRACE_LOG_LEVEL must be one of ${LEVELS.join(', ')}.`);
}

/** Lines of JSON on standard error. */
export function createLog(level = process.env.MILLRACE_LOG_LEVEL, role?: string): Logger {
  return pino(
    {
      level: readLogLevel(level),
      base: { role, pid: process.pid, hostname: hostname() },
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: essentialsOf },
    },
    process.stderr,
  );
}
