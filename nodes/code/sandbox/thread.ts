import { deno } from './deno.ts';
import {
  type Interpreter,
  type Job,
  LONGEST_MESSAGE,
  type Log,
  MOST_LOG_LINES,
  type Outcome,
  type Report,
} from './protocol.ts';

function report(message: Report): void {
  postMessage(message);
}

function boundedLog(): Log {
  let lines = 0;
  return (level, message) => {
    lines += 1;
    if (lines <= MOST_LOG_LINES) report({ kind: 'log', level, message: message.slice(0, LONGEST_MESSAGE) });
    else if (lines === MOST_LOG_LINES + 1)
      report({ kind: 'log', level: 'warn', message: `Only the first ${MOST_LOG_LINES} lines are kept.` });
  };
}

function bounded(outcome: Outcome, { mostCharacters }: Job): Outcome {
  if (outcome.kind === 'result' && outcome.json.length > mostCharacters) return { kind: 'too large' };
  return outcome.kind === 'fault'
    ? { ...outcome, message: outcome.message.slice(0, LONGEST_MESSAGE) }
    : outcome;
}

function take(job: Job, interpreter: Interpreter): void {
  try {
    const outcome = bounded(interpreter.run(job, boundedLog()), job);
    const spent = outcome.kind === 'out of memory' || !interpreter.isReusable();
    report({ ...outcome, spent });
    if (!spent) interpreter.reset?.();
  } catch (error) {
    const reason = String((error as { message?: unknown } | null)?.message ?? error);
    const message = /call stack/i.test(reason)
      ? 'The code nests calls or data too deeply'
      : `The code stopped its interpreter: ${reason}`;
    report({ ...bounded({ kind: 'fault', message }, job), spent: true });
  }
}

async function load({ language, snapshot }: { language: string; snapshot: string }): Promise<Interpreter> {
  return language === 'python'
    ? (await import('./python.ts')).startPython(snapshot)
    : (await import('./javascript.ts')).startJavaScript();
}

globalThis.onmessage = async ({ data }) => {
  const interpreter = await load(data);
  deno.permissions.revokeSync({ name: 'read' });
  // These ask for no permission, yet reach the disk or start a thread.
  for (const name of ['caches', 'Worker', 'BroadcastChannel']) Reflect.deleteProperty(globalThis, name);
  globalThis.onmessage = ({ data: job }) => take(job, interpreter);
  postMessage('ready');
};
postMessage('listening');
