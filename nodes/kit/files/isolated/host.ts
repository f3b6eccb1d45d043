import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { FileFault, type JobReply, type JobRequest } from './protocol.ts';

// The entry of a job's process. Node.js runs it, and the jobs, straight from source: so they name the files that they
// import in full, and take nothing but types from `@/`.

const WATCH_EVERY_MS = 25;

/** The job gets a thread, so that this one is free to watch memory that no heap limit covers, and the parent. */
function supervise(request: JobRequest): void {
  const reply = (message: JobReply): void => void process.send?.(message);
  const resourceLimits = { maxOldGenerationSizeMb: request.memoryBytes / 2 ** 20 };
  new Worker(new URL(import.meta.url), { workerData: request, resourceLimits })
    .on('message', reply)
    .on('error', (error: Error & { code?: string }) =>
      reply(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? { outOfMemory: true } : { crash: String(error) }),
    )
    .on('exit', () => reply({ crash: 'The job ended without a result.' }));
  setInterval(() => {
    if (process.memoryUsage.rss() > request.memoryBytes) reply({ outOfMemory: true });
  }, WATCH_EVERY_MS);
}

async function work({ module, input }: JobRequest): Promise<JobReply> {
  try {
    return { result: await (await import(module)).default(input) };
  } catch (error) {
    return error instanceof FileFault ? { fault: error.message } : { crash: String(error) };
  }
}

if (isMainThread)
  process.once('message', supervise).once('disconnect', () => process.kill(process.pid, 'SIGKILL'));
else parentPort?.postMessage(await work(workerData));
