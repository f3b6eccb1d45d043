import type { Parameter } from './codec/types';
import { quoted } from './status';

/** What a reader's notification says that its owner should know. */
export function* warningsIn(event: Parameter<'ReaderEventNotificationData'>): Generator<string> {
  const { ReaderExceptionEvent: exception, ReportBufferLevelWarningEvent: level } = event;
  if (exception) yield `The reader reports a fault: ${quoted(exception.Message)}.`;
  if (level) yield `The reader's buffer of reads is ${level.ReportBufferPercentageFull}% full.`;
  if (event.ReportBufferOverflowErrorEvent) yield "The reader's buffer overflowed, and it has lost reads.";
  if (event.ConnectionAttemptEvent?.Status === 'Another_Connection_Attempted')
    yield 'Another program tried to connect to the reader.';
}
