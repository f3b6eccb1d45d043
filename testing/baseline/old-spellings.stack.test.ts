import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { connectAlone } from '@/db/database';
import { loadDatabase } from '@/db/load';
import { migrateDatabase, readMigrations } from '@/db/migrate';
import { MIGRATIONS_FOLDER } from '@/runtime/machine/paths.mjs';
import { apiClient } from '../api-client';
import { emptyDatabase, emptyInstallation, queryAt, restoreTo } from '../backups';
import { graph } from '../graph';
import { scratchFolder } from '../server-process';
import { startStack } from '../stack';
import { finishRuns } from './under-way';

const RELEASE = join(import.meta.dirname, 'releases/0.1.0');
const MIGRATIONS_OF_RELEASE = 4;
const MIGRATIONS = readMigrations(MIGRATIONS_FOLDER);
const scratch = scratchFolder('old-spellings');

const AS_IT_WAS =
  'merge($execution, {pipelineId: $execution.processId, pipelineName: $execution.processName, orgId: $execution.organizationId})';

const value = (json) => ['set', { json }];
const rule = (when) => ['if', { when }];

/** A node as it was, and as it is to be unless it stays. */
const CASES = [
  [value('{{ $execution.pipelineId }}'), value('{{ $execution.processId }}')],
  [
    value({ code: 'It\'s {{$execution?.orgId}} "😀\u0000\ud800\\ {{ $execution\n["pipelineName"] }}' }),
    value({
      code: 'It\'s {{$execution?.organizationId}} "😀\u0000\ud800\\ {{ $execution\n["processName"] }}',
    }),
  ],
  [
    value('{{ [{a: {b: "}}\\""}}, \'\\\\\', $execution.orgId] }} $execution.orgId'),
    value('{{ [{a: {b: "}}\\""}}, \'\\\\\', $execution.organizationId] }} $execution.orgId'),
  ],
  [value('{{ $execution }} {{ $execution[name] }}'), value(`{{ ${AS_IT_WAS} }} {{ ${AS_IT_WAS}[name] }}`)],
  [rule("$execution.orgId == '$execution.orgId'"), rule("$execution.organizationId == '$execution.orgId'")],
  [
    rule({ all: [{ left: '$execution.orgId', op: 'exists' }, { any: ['$execution.pipelineId != nil'] }] }),
    rule({ all: [{ left: '$execution.orgId', op: 'exists' }, { any: ['$execution.processId != nil'] }] }),
  ],
  [
    ['lookup', { key: 'lower($execution.pipelineName)' }],
    ['lookup', { key: 'lower($execution.processName)' }],
  ],
  [
    ['subprocess', { passCredentials: true, process: 'A' }],
    ['subprocess', { process: 'A' }],
  ],
  [
    ['subprocess', { process: 'A', passCredentials: false, inputMapping: { passCredentials: true } }],
    ['subprocess', { process: 'A', inputMapping: { passCredentials: true } }],
  ],
  [value('$execution.orgId {{ "$execution.orgId" }} {{ orgId }} {{ a.$execution.orgId }}')],
  [value('{{ $execution.stepKey }} {{ $execution.approvalUrls.orgId }} {{ unfinished "$execution')],
];

test('drafts and versions get the new spellings, and keep all other text', async () => {
  const fileOf = (node) => JSON.stringify({ ...graph({ it: node }, []), name: '{{ $execution.orgId }}' });
  const url = await emptyDatabase();
  await using connection = await connectAlone(url, 'test');
  const { sql } = connection;
  await loadDatabase(sql, MIGRATIONS.slice(0, MIGRATIONS_OF_RELEASE), {
    migrations: MIGRATIONS_OF_RELEASE,
    tables: [],
    sequences: [],
  });
  const [{ id }] = await sql`insert into organizations (name) values ('Plant') returning id`;
  for (const [index, [node]] of CASES.entries())
    await sql`
      with made as (insert into processes (organization_id, name, draft) values (${id}, ${index}, ${fileOf(node)}) returning *)
      insert into process_versions (organization_id, process_id, number, file) select organization_id, id, 1, draft from made`;

  await migrateDatabase(url, MIGRATIONS_FOLDER);

  const rows = await sql`
    select draft, file, draft_revision from processes join process_versions on process_id = processes.id order by name::int`;
  expect([...rows]).toEqual(
    CASES.map(([before, after = before]) => ({
      draft: fileOf(after),
      file: fileOf(after),
      draft_revision: after === before ? 1 : 2,
    })),
  );
  await expect(sql`update process_versions set number = 2`).rejects.toThrow('process_versions');
});

test('a run that 0.1.0 left waiting ends with the values that the old spellings had', async () => {
  const facts = JSON.parse(readFileSync(join(RELEASE, 'facts.json'), 'utf8'));
  const env = await emptyInstallation(scratch);
  await restoreTo(env, join(RELEASE, 'backup.tar.gz'));
  // No process of the baseline has an old spelling, so one that waits is given two, and migrated again.
  const door = `$execution.orgId == '${facts.values.organizationId}' && pick($execution, 'pipelineId').pipelineId == $execution.processId ? $trigger.door : 'lost'`;
  await queryAt(env, 'alter table process_versions disable trigger immutable');
  const { count } = await queryAt(
    env,
    `update process_versions set file = replace(file, '$trigger.door', $door$${door}$door$) where file like '%$trigger.door%'`,
  );
  expect(count).toBe(1);
  await queryAt(
    env,
    MIGRATIONS.map(({ sql }) => sql.join('')).find((text) => text.includes('respell_file')),
  );

  const stack = await startStack({ env });
  expect(await finishRuns(apiClient(stack.url, facts.key), facts.underWay)).toEqual(facts.endings);
});
