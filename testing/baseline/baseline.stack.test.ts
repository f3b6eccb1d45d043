import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSchema, findBreakingChanges, findDangerousChanges } from 'graphql';
import { describe, expect, test } from 'vitest';
import { openForRunner } from '@/domain/resources/connections/opening';
import { schemaText } from '@/scripts/generate/graphql-schema';
import { apiClient } from '../api-client';
import { emptyInstallation, queryAt, restoreTo, verify } from '../backups';
import { signIn } from '../people';
import { scratchFolder } from '../server-process';
import { startStack } from '../stack';
import { answeredQueries, download } from './readings';
import { finishRuns } from './under-way';

const RELEASES = join(import.meta.dirname, 'releases');
const scratch = scratchFolder('baseline');

describe.for(readdirSync(RELEASES))('what was made with %s', async (release) => {
  const read = (name) => readFileSync(join(RELEASES, release, name), 'utf8');
  const backup = join(RELEASES, release, 'backup.tar.gz');
  const facts = JSON.parse(read('facts.json'));
  const env = await emptyInstallation(scratch);
  await restoreTo(env, backup);
  const { manifest, totals } = await verify(backup);
  const counts = manifest.tables.map(({ name }) => `(select count(*) from ${name})`);
  const [{ rows }] = await queryAt(env, `select ${counts.join(' + ')} as rows`);

  // The worker comes last, as it would clear away what has grown old.
  const stack = await startStack({ worker: false, env });
  const org = apiClient(stack.url, facts.key);

  test('no operation has been broken, and no default changed', () => {
    const schemas = [buildSchema(read('schema.graphql')), buildSchema(schemaText())];
    expect(findBreakingChanges(...schemas)).toEqual([]);
    expect(
      findDangerousChanges(...schemas).filter(({ type }) => type === 'ARG_DEFAULT_VALUE_CHANGE'),
    ).toEqual([]);
  });

  test('no row is lost, and what was stored reads as it did', async () => {
    expect(Number(rows)).toBeGreaterThanOrEqual(totals.rows);
    expect(await org.graphql(facts.reading.query)).toEqual(facts.reading.answer);
    for (const [path, content] of Object.entries(facts.downloads))
      expect(await download(org, path)).toBe(content);
  });

  test('its admin signs in, and every query that was answered still is', async () => {
    const answered = await answeredQueries(
      await signIn(stack.url, facts.admin),
      read('schema.graphql'),
      facts.values,
    );
    expect(answered).toEqual(expect.arrayContaining(facts.queries));
  });

  test('its unfinished runs end as they did in that release', async () => {
    stack.startWorker();
    expect(await finishRuns(org, facts.underWay)).toEqual(facts.endings);
  });

  test("a connection's secret opens, under this installation's own master key", async () => {
    const { name, type, token } = facts.connection;
    const { fields } = await openForRunner(stack.platform, facts.values.organizationId, name, [type]);
    expect(fields.token).toBe(token);
  });
});
