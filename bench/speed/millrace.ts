import { setTimeout } from 'node:timers/promises';
import { connect } from '@/db/database';
import { databaseUrlFor } from '@/runtime/installation/operator-database';
import { commandIn, startInstallation } from '@/testing/installation';
import { openPages } from './pages';
import { LOGIC, withCall, withWait, withWaitIf } from './processes';

const STEPS = {
  logic: 5,
  'call, express': 6,
  'call, durable': 6,
  'call, unreached wait': 7,
  'call, wait, call': 9,
};

/** `millrace start` as users run it, without RabbitMQ. It is restarted after its set-up. */
export async function startMillrace(echoUrl: string, checkout?: string) {
  const installation = await startInstallation({}, checkout && commandIn(checkout));
  const api = await installation.createOrganization();
  const files = {
    logic: LOGIC,
    'call, express': withCall(echoUrl, 'express'),
    'call, durable': withCall(echoUrl, 'durable'),
    'call, unreached wait': withWaitIf(echoUrl, 'status != 200'),
    'call, wait, call': withWaitIf(echoUrl, 'status == 200'),
  };
  const targets = {};
  for (const [workload, file] of Object.entries(files)) {
    const { id, webhookUrl } = await api.push(file);
    targets[workload] = { id, url: webhookUrl, headers: api.credentials };
  }

  async function restart(): Promise<void> {
    await installation.stop();
    await installation.start();
  }

  async function query(text: string, ...values: string[]) {
    const db = connect(databaseUrlFor(installation.data), 1);
    const [row] = await db.unsafe(text, values).finally(() => db.end());
    return row;
  }

  async function untilAllRunsAre(condition: string): Promise<void> {
    while (await query(`select from runs where finished_at is null and not (${condition}) limit 1`))
      await setTimeout(500);
  }

  await restart();
  return {
    name: checkout ? 'Millrace, the other clone' : 'Millrace',
    get pid() {
      return installation.pids().supervisor;
    },
    targets,
    restart,
    openPages: () =>
      openPages(installation.url, [
        '/home',
        '/processes',
        `/processes/${targets.logic.id}/edit`,
        '/runs',
        '/settings/connections',
      ]),

    /** Refuses figures that were bought by storing less. */
    async checkStored(workload: string, answered: number): Promise<void> {
      await untilAllRunsAre('false');
      const { runs, steps, isSafe } = await query(
        `select count(distinct runs.id)::int as runs, count(*)::int as steps,
           current_setting('fsync') = 'on' and current_setting('synchronous_commit') = 'on' as "isSafe"
         from runs join steps on run_id = runs.id where process_id = $1 and runs.status = 'succeeded'`,
        targets[workload].id,
      );
      if (!isSafe) throw new Error('PostgreSQL does not flush its commits.');
      if (runs !== answered || steps !== answered * STEPS[workload])
        throw new Error(
          `${answered} ${workload} runs were answered, but ${runs} are stored, with ${steps} steps.`,
        );
    },

    async leaveWaiting(count: number): Promise<void> {
      const process = await api.push(withWait(echoUrl));
      for (let sent = 0; sent < count; sent += 100) {
        const replies = await Promise.all(
          Array.from({ length: Math.min(100, count - sent) }, () => api.post(process)),
        );
        for (const reply of replies) if (reply.status !== 202) throw new Error(await reply.text());
        await untilAllRunsAre("status <> 'queued'");
      }
      await untilAllRunsAre("status = 'waiting'");
      const waiting = await api.countRuns({ status: 'WAITING' });
      if (waiting !== count) throw new Error(`${waiting} runs are waiting, not ${count}.`);
    },
    [Symbol.asyncDispose]: installation[Symbol.asyncDispose],
  };
}
