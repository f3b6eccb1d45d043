import { setTimeout } from 'node:timers/promises';
import { startEcho } from './speed/echo';
import { treeMegabytes } from './speed/memory';
import { startMillrace } from './speed/millrace';

const RUNS = Number(process.env.RUNS ?? 10_000);
const SETTLING_MS = 15_000;

using echo = await startEcho();
await using millrace = await startMillrace(echo.url);
await setTimeout(SETTLING_MS);
const idleMegabytes = treeMegabytes(millrace.pid);

await millrace.leaveWaiting(RUNS);
await millrace.restart();
await setTimeout(SETTLING_MS);
if (echo.calls !== RUNS) throw new Error(`${RUNS} runs made ${echo.calls} calls before their wait.`);
const addedMegabytes = treeMegabytes(millrace.pid) - idleMegabytes;
process.stdout.write(`${JSON.stringify({ waitingRuns: RUNS, idleMegabytes, addedMegabytes })}\n`);
