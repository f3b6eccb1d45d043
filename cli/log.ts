import { type Logger, pino } from 'pino';
import { codeOf, messageOf } from '@/model/errors';

// Drivers hang queries, parameters and rows on their errors, and those are users' data.
function essentialsOf(error: unknown): object {
  return {
    message: messageOf(error),
    code: codeOf(error),
    stack: error instanceof Error ? error.stack : undefined,
  };
}

/** Lines of JSON on standard error. */
export function createLog(level: string = process.env.MILLRACE_LOG_LEVEL || 'info'): Logger {
  return pino(
    {
      level,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: essentialsOf },
    },
    process.stderr,
  );
}
