import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DataFolder } from '@/runtime/supervisor/data-folder';
import { PortPicker } from '@/runtime/supervisor/ports';
import { startPostgres } from '@/runtime/supervisor/postgres';
import { Supervisor } from '@/runtime/supervisor/supervisor';
import { until } from '../measuring/until';
import { peerProcess } from './peer-process';

/** On a PostgreSQL of its own, with the build and the settings of Millrace's. */
export async function startDbos(peersFolder: string, echoUrl: string) {
  await using started = new AsyncDisposableStack();
  const folder = await DataFolder.claim(mkdtempSync(join(tmpdir(), 'millrace-bench-postgres-')));
  started.defer(() => rmSync(folder.path, { recursive: true }));
  const postgres = await startPostgres(
    started.use(new Supervisor(folder, new AbortController().signal)),
    folder,
  );

  const peer = peerProcess('dbos');
  started.defer(peer.remove);
  const port = await new PortPicker().free();
  const url = `http://127.0.0.1:${port}/`;
  const program = join(import.meta.dirname, 'dbos-server.mjs');
  const pid = peer.start([program, join(peersFolder, 'dbos'), String(port), echoUrl, postgres.url]);
  await until('DBOS answers', async () => (await fetch(url)).ok);
  const parts = started.move();
  return { name: 'DBOS', pid, targets: { call: { url } }, [Symbol.asyncDispose]: () => parts.disposeAsync() };
}
