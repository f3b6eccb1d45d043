import { Client, Connection } from '@temporalio/client';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { graph } from '@/testing/graph';
import { startTarget } from '@/testing/http-target';
import { startInstallation } from '@/testing/installation';
import { startProductionTemporal } from '@/testing/services/temporal';
import { workflowIdOf } from '@/workflows/client';

const [temporal, target] = await Promise.all([startProductionTemporal(), startTarget()]);
afterAll(() => target[Symbol.asyncDispose]());

// Long enough to be still waiting when the installation has stopped.
const WAIT_SECONDS = 45;
const MOVE_TIMEOUT_MS = 600_000;

const between = (name, node, port = '') => {
  const call = (end) => ['http', { url: `${target.url}/${name}/${end}` }];
  return graph({ before: call('before'), node, after: call('after') }, [
    `start > before > node${port} > after`,
  ]);
};
const APPROVAL = ['approval', { message: 'Release it?' }];

async function approveAll(api) {
  const { approvals } = await api.graphql('{ approvals(status: PENDING) { nodes { id } } }');
  for (const { id } of approvals.nodes)
    await api.graphql('mutation ($id: ID!) { answerApproval(id: $id, answer: { approve: true }) { id } }', {
      id,
    });
}

test('waiting runs move from the built-in Temporal to the production server', {
  timeout: MOVE_TIMEOUT_MS,
}, async () => {
  await using installation = await startInstallation();
  const api = await installation.createOrganization();
  const child = between('child', APPROVAL, ':approved');
  await api.push(child);
  const files = [
    between('year', ['wait', { seconds: 365 * 86_400 }]),
    between('approval', APPROVAL, ':approved'),
    between('parent', ['subprocess', { process: child.name }]),
    between('timer', ['wait', { seconds: WAIT_SECONDS }]),
  ];
  const ids = [];
  for (const file of files) {
    ids.push(await api.start(await api.push(file)));
    await api.reaches(ids.at(-1), 'WAITING');
  }
  await expect.poll(() => api.countRuns({ status: 'WAITING' })).toBe(5);
  await installation.stop();
  expect(target.urls().filter((url) => url.endsWith('/after'))).toEqual([]);

  await installation.start({ TEMPORAL_ADDRESS: temporal.address });
  expect(installation.pids()).not.toHaveProperty('temporal');
  const [year, ...others] = ids;
  await approveAll(api);
  for (const id of others) await api.reaches(id, 'SUCCEEDED');
  expect((await api.run(year)).status).toBe('WAITING');
  await api.graphql('mutation ($year: ID!) { cancelRun(id: $year) { id } }', { year });
  await api.reaches(year, 'CANCELLED');

  const finished = ['approval', 'child', 'parent', 'timer'].flatMap((name) => [
    `/${name}/after`,
    `/${name}/before`,
  ]);
  expect(target.urls().sort()).toEqual([...finished, '/year/before']);
  const connection = await Connection.connect({ address: temporal.address });
  onTestFinished(() => connection.close());
  const { workflow } = new Client({ connection });
  for (const id of others) await workflow.getHandle(workflowIdOf(id)).result();
});

test("the scripts that set Temporal up can run again, and the server takes all of Millrace's tuning", async () => {
  await temporal.prepareAgain();
  expect(temporal.output()).not.toMatch(/dynamic ?config/i);
});
