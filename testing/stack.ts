import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, inject } from 'vitest';
import { connect } from '@/db/database';
import { createOrganization } from '@/domain/automation/onboarding/setup';
import { requirePublishedVersion } from '@/domain/automation/processes/queries';
import { acceptRun, newRun, queueRun } from '@/domain/automation/runs/accept';
import { WORKFLOW_BUNDLE } from '@/runtime/machine/paths.mjs';
import { readTemporal } from '@/runtime/settings/settings';
import { openPlatform } from '@/runtime/wiring/wiring';
import { startWeb } from '@/server/server';
import { Effects } from '@/worker/effects';
import { runWorker } from '@/worker/worker';
import { apiClient } from './api-client';
import { ACCEPT_INVITATION, invite, newAddress, PASSWORD, signIn } from './people';

export { PASSWORD };
/** A `durable` run begins inline, and a `temporal` one is a durable one that is Temporal's from its start. */
export const MODES = { express: 'EXPRESS', durable: 'DURABLE', temporal: 'DURABLE' };
export const HOSTS = Object.keys(MODES);

const SECRET = 'a secret that only the tests use, long enough';

/**
 * A web server without pages, and a worker, in this process, on a database and a task queue of their own.
 * Await it at the top of a `*.stack.test.ts` file.
 */
export async function startStack({ worker = true, web: webSettings = {}, env: settings = {} } = {}) {
  const { postgresUrl, temporalAddress } = inject('servers');
  const name = `test_${crypto.randomUUID().replaceAll('-', '')}`;
  const admin = connect(postgresUrl, 1);
  await admin.unsafe(`create database ${name} template template`);
  await admin.end();

  const env = {
    DATABASE_URL: postgresUrl.replace(/postgres$/, name),
    TEMPORAL_ADDRESS: temporalAddress,
    TEMPORAL_TASK_QUEUE: name,
    MILLRACE_SECRET: SECRET,
    MILLRACE_FILES: mkdtempSync(join(tmpdir(), 'millrace-files-')),
    MILLRACE_ALLOW_HOSTS: '127.0.0.1',
    MILLRACE_INLINE_MS: process.env.MILLRACE_INLINE_MS,
    MILLRACE_LOG_LEVEL: process.env.MILLRACE_LOG_LEVEL ?? 'warn',
  };
  const platform = openPlatform({ ...env, ...settings });
  const web = await startWeb(platform, {
    host: '127.0.0.1',
    port: 0,
    secret: SECRET,
    publicUrl: undefined,
    ...webSettings,
  });
  const url = `http://127.0.0.1:${web.port}`;
  const stopWorkers = [];

  /** Gives the function that stops it. */
  function startWorker({ effectLimits = undefined } = {}) {
    const controller = new AbortController();
    const running = runWorker(
      platform,
      { ...readTemporal(env), workflowBundlePath: WORKFLOW_BUNDLE },
      controller.signal,
      new Effects(platform, controller.signal, effectLimits),
    );
    const stop = () => {
      controller.abort();
      return running;
    };
    stopWorkers.push(stop);
    return stop;
  }

  /** A new organization, and a client with its system key. */
  async function newOrganization({ name = 'Test', email = newAddress() } = {}) {
    const { organizationId, apiKey } = await createOrganization(platform.db, {
      organizationName: name,
      email,
      password: PASSWORD,
    });
    const actor = { organizationId, admin: true, allowedProcessIds: null };
    const client = apiClient(url, apiKey);

    /** Starts a file on the named host, whichever its own nodes and settings would choose. Gives the run's id. */
    async function startOn(host, file, input = {}) {
      const version = await requirePublishedVersion(platform, actor, (await client.push(file)).id);
      const forced = { ...version, process: { ...version.process, mode: host } };
      const trigger = { type: 'manual', input: { value: input, files: [] } };
      const accepting =
        host === 'temporal'
          ? queueRun(platform, newRun(version, trigger))
          : acceptRun(platform, forced, trigger);
      return (await accepting).runId;
    }
    const runOn = async (host, file, input) => client.finished(await startOn(host, file, input));

    /** Someone who was invited with this access, has signed up, and is signed in. */
    async function newMember(access = {}, email = newAddress()) {
      const token = await invite(client, { email, ...access });
      await apiClient(url).graphql(ACCEPT_INVITATION, { token, password: PASSWORD });
      return signIn(url, { email });
    }
    return { ...client, newMember, organizationId, email, actor, startOn, runOn };
  }

  if (worker) startWorker();
  afterAll(async () => {
    await Promise.all([web.stop(), ...stopWorkers.map((stop) => stop())]);
    await platform[Symbol.asyncDispose]();
    rmSync(env.MILLRACE_FILES, { recursive: true });
  });
  return { env, platform, url, newOrganization, startWorker };
}
