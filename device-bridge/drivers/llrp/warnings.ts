import type { Parameter } from './codec/types';
import { quoted } from './status';

const WINDOW_MS = 60_000;
const MAX_IN_A_WINDOW = 10;

/** What a reader's notification says that its owner should know. */
export function* warningsIn(event: Parameter<'ReaderEventNotificationData'>): Generator<string> {
  const { ReaderExceptionEvent: exception, ReportBufferLevelWarningEvent: level } = event;
  if (exception) yield `The reader reports a fault: ${quoted(exception.Message)}.`;
  if (level) yield `The reader's buffer of reads is ${level.ReportBufferPercentageFull}% full.`;
  if (event.ReportBufferOverflowErrorEvent) yield "The reader's buffer overflowed, and it has lost reads.";
  if (event.ConnectionAttemptEvent?.Status === 'Another_Connection_Attempted')
    yield 'Another program tried to connect to the reader.';
}

/** A failing reader can complain a thousand times a second. This passes on a few a minute, and each once. */
export function sparingly(warn: (message: string) => void): (message: string) => void {
  const said = new Set<string>();
  let since = 0;
  return (message) => {
    if (Date.now() - since > WINDOW_MS) {
      said.clear();
      since = Date.now();
    }
    if (said.has(message) || said.size >= MAX_IN_A_WINDOW) return;
    said.add(message);
    warn(message);
  };
}
