import { deno } from './deno.ts';
import {
  type Call,
  type Interpreter,
  type Log,
  MAX_LOG_LINES,
  MAX_MESSAGE_LENGTH,
  MEMORY_BYTES,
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
    if (lines <= MAX_LOG_LINES) report({ kind: 'log', level, message: message.slice(0, MAX_MESSAGE_LENGTH) });
    else if (lines === MAX_LOG_LINES + 1)
      report({ kind: 'log', level: 'warn', message: `Only the first ${MAX_LOG_LINES} lines are kept.` });
  };
}

function bounded(outcome: Outcome, { maxCharacters }: Call): Outcome {
  if (outcome.kind === 'result' && outcome.json.length > maxCharacters) return { kind: 'too large' };
  return outcome.kind === 'fault'
    ? { ...outcome, message: outcome.message.slice(0, MAX_MESSAGE_LENGTH) }
    : outcome;
}

function brokenBy(error: unknown): Outcome {
  const reason = String((error as { message?: unknown } | null)?.message ?? error);
  const message = /call stack/i.test(reason)
    ? 'The code nests calls or data too deeply'
    : `The code stopped its interpreter: ${reason}`;
  return { kind: 'fault', message };
}

function take(call: Call, interpreter: Interpreter): void {
  let outcome: Outcome;
  let isSound = false;
  try {
    outcome = interpreter.run(call, boundedLog());
    isSound = interpreter.isReusable();
  } catch (error) {
    outcome = brokenBy(error);
  }
  // With no memory left, an interpreter cannot even make the error that says so.
  const isVague = outcome.kind === 'fault' && outcome.line === undefined;
  if (isVague && interpreter.memoryBytes() > 0.9 * MEMORY_BYTES) outcome = { kind: 'out of memory' };

  const spent = !isSound || outcome.kind === 'out of memory';
  report({ ...bounded(outcome, call), spent });
  if (!spent) interpreter.reset?.();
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
  globalThis.onmessage = ({ data: call }) => take(call, interpreter);
  report({ kind: 'ready' });
};
postMessage('listening');
