import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempDisposableSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { openDatabase } from '@/db/database';
import { system } from '@/db/system';
import { COMMANDS_ENTRY } from '@/runtime/machine/paths.mjs';
import { databaseOfRunning } from '@/runtime/supervisor/data-folder';
import { startInstallation } from '@/testing/installation';
import { peakMegabytes } from '@/testing/peak-memory';
import { historyFile, writeHistory } from '@/testing/run-history';

const RUNS = Number(process.env.RUNS ?? 200_000);
const DAY_MS = 86_400_000;

async function measure(args: string[]): Promise<object> {
  const begunAt = performance.now();
  const child = spawn(process.execPath, [COMMANDS_ENTRY, ...args], { stdio: ['ignore', 'pipe', 'inherit'] });
  let peak = 0;
  const sampling = setInterval(() => {
    peak = peakMegabytes(child.pid) || peak;
  }, 50);
  const [printed] = await Promise.all([
    text(child.stdout),
    once(child, 'exit').finally(() => clearInterval(sampling)),
  ]);
  const seconds = Number(((performance.now() - begunAt) / 1000).toFixed(1));
  return { rows: JSON.parse(printed).rows, seconds, peakMegabytes: peak };
}

using folder = mkdtempDisposableSync(join(tmpdir(), 'millrace-backup-'));
await using installation = await startInstallation();
const { id } = await (await installation.createOrganization()).push(historyFile('Orders'));
const db = openDatabase(databaseOfRunning(installation.data));
const history = { processIds: [id], count: RUNS, from: Date.now() - DAY_MS, to: Date.now() };
await system(db, (queries) => writeHistory(queries, history)).finally(() => db.close());

const file = join(folder.path, 'backup.tar.gz');
const backup = await measure(['backup', file, '--data', installation.data]);
const restore = await measure(['restore', file, '--data', join(folder.path, 'restored')]);
const fileMegabytes = Math.round(statSync(file).size / 2 ** 20);
process.stdout.write(`${JSON.stringify({ runs: RUNS, fileMegabytes, backup, restore })}\n`);
