import { spawn } from 'node:child_process';
import {
  cpSync,
  createWriteStream,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { connect } from '@/db/database';
import { migrateDatabase, readMigrations } from '@/db/migrate';
import { furnish } from '@/testing/access/table';
import { apiClient } from '@/testing/api-client';
import { backUp, emptyInstallation, queryAt, restoreTo, verify } from '@/testing/backups';
import { graph } from '@/testing/graph';
import { startTarget } from '@/testing/http-target';
import { scratchFolder } from '@/testing/server-process';
import { startStack } from '@/testing/stack';
import { MIGRATIONS_FOLDER, ROOT } from '../machine/paths.mjs';
import { ArchiveReader, writeArchive } from './archive';
import { MANIFEST } from './manifest';
import { writeBackup } from './write-backup';

const NEVER = new AbortController().signal;
const scratch = scratchFolder('backup');
const stack = await startStack({ worker: false });
const stopWorker = stack.startWorker();
const org = await stack.newOrganization();
await furnish(org);
await stopWorker();
const { path, written } = await backUp(stack.env, scratch);

// For the test of stale workflows, which restores into it before it is used.
const successor = await startStack({
  worker: false,
  env: { TEMPORAL_TASK_QUEUE: stack.env.TEMPORAL_TASK_QUEUE },
});

/** A hash of each table that the catalog lists, but for what using the API or restoring writes. */
async function contentsOf(env) {
  const tables = await queryAt(
    env,
    `select relname from pg_class where relkind in ('r', 'p') and relpersistence = 'p' and relnamespace = 'public'::regnamespace`,
  );
  const hashes = tables.map(
    ({ relname }) => `select '${relname}' as name, count(*), md5(string_agg(content, '' order by content))
      from (select (to_jsonb(it) - '{usage_count,last_used_at}'::text[])::text as content from ${relname} it) rows
      where content not like '%"name": "restored"%'`,
  );
  return [...(await queryAt(env, `${hashes.join(' union all ')} order by name`))];
}

const rulesOf = async (env) => [
  ...(await queryAt(
    env,
    `select conname || pg_get_constraintdef(oid) || convalidated as rule from pg_constraint where connamespace = 'public'::regnamespace
     union all select pg_get_triggerdef(oid) || tgenabled::text from pg_trigger where not tgisinternal
     union all select sequencename || coalesce(last_value, 0) from pg_sequences where schemaname = 'public' order by 1`,
  )),
];

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => statSync(join(folder, name)).isFile())
    .sort()
    .map((name) => [name, readFileSync(join(folder, name), 'utf8')]);

/** The backup with its entries changed, and a checksum that is right for them. */
async function rewritten(change) {
  await using archive = await ArchiveReader.open(path, NEVER);
  async function* entries() {
    for (let name = await archive.peek(); name; name = await archive.peek()) {
      const entry = change({ name, text: (await buffer(archive.read(name))).toString() });
      yield { name: entry.name, content: [Buffer.from(entry.text)] };
    }
  }
  const copy = join(scratch, crypto.randomUUID());
  await writeArchive(entries(), createWriteStream(copy), NEVER);
  return copy;
}

const withManifest = (changes) =>
  rewritten((entry) =>
    entry.name === MANIFEST
      ? { ...entry, text: JSON.stringify({ ...JSON.parse(entry.text), ...changes }) }
      : entry,
  );

function fileWith(bytes) {
  const copy = join(scratch, crypto.randomUUID());
  writeFileSync(copy, bytes);
  return copy;
}

const likeTheOriginal = () => emptyInstallation(scratch, { MILLRACE_SECRET: stack.env.MILLRACE_SECRET });

test('every row, rule, sequence and file comes back, for an owner who is no superuser', async () => {
  const env = await likeTheOriginal();
  await restoreTo(env, path);
  expect(await contentsOf(env)).toEqual(await contentsOf(stack.env));
  expect(await rulesOf(env)).toEqual(await rulesOf(stack.env));
  expect(filesIn(env.MILLRACE_FILES)).toEqual(filesIn(stack.env.MILLRACE_FILES));
  expect((await verify(path)).totals).toEqual({
    rows: written.rows,
    files: filesIn(env.MILLRACE_FILES).length,
  });
  expect(statSync(path).mode & 0o077).toBe(0);
});

test.for([
  [
    'half of one',
    () => fileWith(readFileSync(path).subarray(0, statSync(path).size / 2)),
    'It is damaged: it is cut short; nothing was changed.',
  ],
  ['one with changed bytes', () => fileWith(readFileSync(path).fill('x', 5_000, 5_010)), 'It is damaged: '],
  ['an empty file', () => fileWith(''), 'It is not a backup'],
  ['a dump of SQL', () => fileWith('create table orders ();\n'.repeat(100)), 'It is not a backup'],
  [
    'a zipped dump of SQL',
    () => fileWith(gzipSync('create table orders ();\n'.repeat(100))),
    'It is not a backup',
  ],
  ['a folder', () => scratch, 'Cannot read It: it is a folder.'],
  ['a missing file', () => join(scratch, 'none'), 'Cannot read It: there is no such file.'],
  [
    'one with later migrations',
    () => withManifest({ version: '9.0.0', migrations: 999 }),
    'It was made by a newer Millrace (9.0.0)',
  ],
  [
    'one of a later format',
    () => withManifest({ version: '9.0.0', format: 2, tables: 'other' }),
    'It was made by a newer Millrace (9.0.0)',
  ],
  [
    'one whose file would land elsewhere',
    () => rewritten((entry) => ({ ...entry, name: entry.name.replace('files/', 'files/../') })),
    'neither a table nor a file',
  ],
])('%s is refused by its cause', async ([, make, cause]) => {
  await expect(verify(await make())).rejects.toThrow(cause);
});

test("an installation is replaced only on request, not while it is in use, and never by half; others' tables stay", async () => {
  const env = await likeTheOriginal();
  await restoreTo(env, path);
  await queryAt(env, `create table ledger as select 1 as amount; update organizations set name = 'Renamed'`);
  const before = await contentsOf(env);
  await expect(restoreTo(env, path)).rejects.toThrow('This database holds an installation');

  const role = connect(env.DATABASE_URL, 1);
  await role`select 1`;
  await expect(restoreTo(env, path, { replace: true })).rejects.toThrow('Millrace is using this database');
  await role.end();

  const unfit = await rewritten((entry) =>
    entry.name === 'tables/users' ? { ...entry, text: `${entry.text}not a row\n` } : entry,
  );
  await expect
    .poll(() => restoreTo(env, unfit, { replace: true }).catch(String))
    .toContain('invalid input syntax');
  expect(await contentsOf(env)).toEqual(before);
  expect((await backUp(env, scratch)).manifest.tables.map(({ name }) => name)).not.toContain('ledger');

  await restoreTo(env, path, { replace: true });
  expect(await queryAt(env, 'select name, amount from organizations, ledger')).toEqual([
    { name: 'Test', amount: 1 },
  ]);
});

test('a database of the first migrations is backed up as it is, and migrated when it is restored', async () => {
  const older = join(scratch, 'migrations');
  cpSync(MIGRATIONS_FOLDER, older, { recursive: true });
  const journal = JSON.parse(readFileSync(join(older, 'meta/_journal.json'), 'utf8'));
  writeFileSync(
    join(older, 'meta/_journal.json'),
    JSON.stringify({ ...journal, entries: journal.entries.slice(0, 2) }),
  );
  const [source, target] = [await likeTheOriginal(), await likeTheOriginal()];
  await migrateDatabase(source.DATABASE_URL, older);
  await queryAt(source, `insert into organizations (id, name) values (gen_random_uuid(), 'Old depot')`);

  await restoreTo(target, (await backUp(source, scratch)).path);
  const state =
    'select name, (select count(*)::int from drizzle.__drizzle_migrations) as applied from organizations';
  expect(await queryAt(source, state)).toEqual([{ name: 'Old depot', applied: 2 }]);
  expect(await queryAt(target, state)).toEqual([
    { name: 'Old depot', applied: readMigrations(MIGRATIONS_FOLDER).length },
  ]);
});

test('keys are left out only on request, and are then asked for', async () => {
  const stranger = { ...stack.env, MILLRACE_SECRET: 'not the secret that the servers have' };
  await expect(backUp(stranger, scratch)).rejects.toThrow(
    'The master key of the stored secrets is not at hand',
  );
  const keyless = (await backUp(stack.env, scratch, { withoutKeys: true })).path;
  expect(gunzipSync(readFileSync(keyless)).includes(stack.env.MILLRACE_SECRET)).toBe(false);
  await expect(restoreTo(await emptyInstallation(scratch), keyless)).rejects.toThrow('made without its keys');
  await restoreTo(await likeTheOriginal(), keyless);
});

test('a wrong folder of files is refused, a lost file is counted, and a failed backup leaves nothing behind', async () => {
  const env = { ...stack.env, MILLRACE_FILES: join(scratch, 'copy') };
  await expect(backUp(env, scratch)).rejects.toThrow('None of the stored files was found');
  expect(readdirSync(scratch).filter((name) => name.endsWith('.partial'))).toEqual([]);
  expect((await backUp(env, scratch, { withoutFiles: true })).written.files).toBe(0);
  await expect(backUp(env, join(scratch, 'nowhere'))).rejects.toThrow(
    /^Cannot write .*: there is no such folder\.$/,
  );

  cpSync(stack.env.MILLRACE_FILES, env.MILLRACE_FILES, { recursive: true });
  rmSync(join(env.MILLRACE_FILES, filesIn(env.MILLRACE_FILES)[0][0]));
  expect((await backUp(env, scratch)).written).toMatchObject({ files: written.files - 1, missingFiles: 1 });
});

test('a backup is of one moment, and holds up no write', async () => {
  const chunks = [];
  let writing = null;
  const output = new Writable({
    write(chunk, _encoding, done) {
      chunks.push(chunk);
      writing ??= stack.newOrganization({ name: 'Latecomer' });
      writing.then(() => done(), done);
    },
  });
  // More than the pipeline buffers, in a table that comes early, so that the rest are read after the write.
  await queryAt(
    stack.env,
    `insert into installation_facts select 'filler ' || n, repeat(md5(n::text), 2) from generate_series(1, 100000) n`,
  );
  await writeBackup({ folder: scratch, env: stack.env }, output, {}, NEVER);
  await queryAt(stack.env, `delete from installation_facts where name like 'filler %'`);
  expect(gunzipSync(Buffer.concat(chunks)).includes('Latecomer')).toBe(false);
});

test('a workflow that has got ahead of the backup does not mislead the restored run', async () => {
  await using target = await startTarget();
  const stopFirst = stack.startWorker();
  const ask = ['approval', { message: 'Go on?' }];
  const nodes = { first: ask, ship: ['http', { url: `${target.url}/{{ first.comment }}` }], second: ask };
  const runId = await org.start(await org.push(graph(nodes, ['start > first:approved > ship > second'])));
  const waitsAt = (client, node) =>
    expect
      .poll(() => client.run(runId))
      .toMatchObject({ status: 'WAITING', steps: { [node]: { status: 'WAITING' } } });
  async function approve(client, comment) {
    const { approvals } = await client.graphql(
      'query ($runId: ID) { approvals(runId: $runId, status: PENDING) { nodes { id } } }',
      { runId },
    );
    const answer =
      'mutation ($id: ID!, $comment: String) { answerApproval(id: $id, answer: { approve: true, comment: $comment }) { id } }';
    await client.graphql(answer, { id: approvals.nodes[0].id, comment });
  }
  await waitsAt(org, 'first');
  const earlier = (await backUp(stack.env, scratch)).path;
  await approve(org, 'before');
  await waitsAt(org, 'second');
  await stopFirst();

  await queryAt(
    successor.env,
    'select pg_terminate_backend(pid, 60000) from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()',
  );
  await restoreTo(successor.env, earlier);
  // In a process of its own, as this one remembers the run.
  const worker = spawn(process.execPath, [join(ROOT, 'cli/millrace.mjs'), 'worker'], {
    env: { ...process.env, ...successor.env, TEMPORAL_TASK_QUEUE: stack.env.TEMPORAL_TASK_QUEUE },
    stdio: 'ignore',
  });
  onTestFinished(() => void worker.kill('SIGKILL'));
  const restored = apiClient(successor.url, org.key);
  await approve(restored, 'after');
  await waitsAt(restored, 'second');
  await approve(restored, 'done');
  expect((await restored.finished(runId)).status).toBe('SUCCEEDED');
  expect(target.urls()).toEqual(['/before', '/after']);
});
