import { expect, test } from 'vitest';
import { single } from '@/testing/graph';
import { startStack } from '@/testing/stack';

const { newOrganization } = await startStack({ worker: false });

test('cancelling, retrying and running again are audited when they change something, and a bulk action once', async () => {
  const org = await newOrganization();
  const process = await org.push(single('wait', { days: 1 }));
  const act = (mutation, id) => org.send(`mutation ($id: ID!) { ${mutation}(id: $id) { id } }`, { id });
  // A held run ends as soon as it is cancelled.
  await act('pauseProcess', process.id);
  const id = await org.start(process);
  for (const mutation of ['retryRun', 'cancelRun', 'cancelRun', 'retryRun', 'rerunRun'])
    await act(mutation, id);
  const retryId = (await act('retryRun', id)).data.retryRun.id;
  await act('cancelRun', retryId);
  await act('rerunRun', id);
  await org.graphql('mutation ($id: ID) { cancelRuns(filter: { processId: $id }) { affected } }', {
    id: process.id,
  });

  const { auditEvents } = await org.graphql(
    '{ auditEvents(filter: { action: "run" }) { nodes { action subject details } } }',
  );
  const ofRun = { subject: id, details: { processId: process.id } };
  expect(auditEvents.nodes.reverse()).toEqual([
    { action: 'run.cancelled', ...ofRun },
    { action: 'run.retried', ...ofRun },
    { action: 'run.cancelled', ...ofRun, subject: retryId },
    { action: 'run.rerun', ...ofRun },
    { action: 'run.bulk_cancel', subject: null, details: { filter: { processId: process.id }, matched: 3 } },
  ]);
});
