import { deno, writeOut } from './deno.ts';
import { MEMORY_BYTES, type Report } from './protocol.ts';

// The interpreter has a thread of its own. This one stays free to end the process, however busy the code is,
// when its parent has gone or it takes memory outside the interpreter's own.

const MAX_RESIDENT_BYTES = 3 * MEMORY_BYTES;
const WATCH_EVERY_MS = 25;

const [language, snapshot = ''] = deno.args;
const thread = new Worker(new URL('./thread.ts', import.meta.url), { type: 'module' });
let watch: ReturnType<typeof setInterval> | undefined;

function send(report: Report): void {
  writeOut(new TextEncoder().encode(`${JSON.stringify(report)}\n`));
}

function checkMemory(): void {
  if (deno.memoryUsage().rss <= MAX_RESIDENT_BYTES) return;
  send({ kind: 'out of memory', spent: true });
  deno.exit(1);
}

function begin(call: string): void {
  watch = setInterval(checkMemory, WATCH_EVERY_MS);
  thread.postMessage(JSON.parse(call));
}

thread.onmessage = ({ data }: MessageEvent<Report | 'listening'>) => {
  if (data === 'listening') thread.postMessage({ language, snapshot });
  else {
    if (data.kind !== 'log') clearInterval(watch);
    send(data);
  }
};

// A call is sent only when the interpreter is ready for it, so a line's end is always a chunk's end.
let line = '';
for await (const chunk of deno.stdin.readable.pipeThrough(new TextDecoderStream())) {
  line += chunk;
  if (!chunk.endsWith('\n')) continue;
  begin(line);
  line = '';
}
deno.exit(0);
