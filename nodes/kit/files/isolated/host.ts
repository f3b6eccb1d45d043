import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { type CallReply, type CallRequest, FileFault } from './protocol.ts';

// The entry of a call's process. Node.js runs it, and what it calls, straight from source: so they name the files that they
// import in full, and take nothing but types from `@/`.

const WATCH_EVERY_MS = 25;

/** The call gets a thread, so that this one is free to watch memory that no heap limit covers, and the parent. */
function supervise(request: CallRequest): void {
  const reply = (message: CallReply): void => void process.send?.(message);
  const resourceLimits = { maxOldGenerationSizeMb: request.memoryBytes / 2 ** 20 };
  new Worker(new URL(import.meta.url), { workerData: request, resourceLimits })
    .on('message', reply)
    .on('error', (error: Error & { code?: string }) =>
      reply(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? { outOfMemory: true } : { crash: String(error) }),
    )
    .on('exit', () => reply({ crash: 'The call ended without a result.' }));
  setInterval(() => {
    if (process.memoryUsage.rss() > request.memoryBytes) reply({ outOfMemory: true });
  }, WATCH_EVERY_MS);
}

async function work({ module, input }: CallRequest): Promise<CallReply> {
  try {
    return { result: await (await import(module)).default(input) };
  } catch (error) {
    return error instanceof FileFault ? { fault: error.message } : { crash: String(error) };
  }
}

if (isMainThread)
  process.once('message', supervise).once('disconnect', () => process.kill(process.pid, 'SIGKILL'));
else parentPort?.postMessage(await work(workerData));
