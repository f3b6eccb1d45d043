import { afterAll, expect, test } from 'vitest';
import divert from '@/examples/divert-a-box.json';
import pallet from '@/examples/pallet-at-the-door.json';
import { startBuiltInBridge } from '@/testing/bridges';
import { deviceApi } from '@/testing/dock-door';
import { startStack } from '@/testing/stack';
import { SHIRT, SOCK } from '@/testing/tunnel';

const stack = await startStack();
const bridge = startBuiltInBridge(stack.env);
afterAll(() => bridge.stop());

/** As a newcomer has it, after one click. */
async function simulatedReader() {
  const org = await stack.newOrganization();
  const api = deviceApi(org);
  const { id } = (await org.graphql('mutation { addSimulatedReader { id } }')).addSimulatedReader;
  await expect.poll(async () => (await api.status(id)).online).toBe(true);
  const metrics = async () =>
    (
      await org.graphql(
        'query ($id: ID!) { readerMetrics(deviceId: $id) { boxesPassed boxesFailed outputs { state } } }',
        { id },
      )
    ).readerMetrics;
  const highOutputs = async () =>
    (await metrics()).outputs.flatMap(({ state }, at) => (state ? [at + 1] : []));
  return { org, api, id, metrics, highOutputs };
}

test('an order creates a task, its pallet passes the door, the light is set and the process goes on', async () => {
  const { org, api, id, highOutputs } = await simulatedReader();
  const order = pallet.nodes[0].config.sample;
  const file = JSON.parse(JSON.stringify(pallet).replace('"durationMs":10000', '"durationMs":600000'));
  const { runId } = await (await org.post(await org.push(file), order)).json();
  await org.reaches(runId, 'WAITING');
  const tags = org.subscribe('subscription ($id: ID!) { tagStream(deviceId: $id) { tags { gtin } } }', {
    id,
  });
  await tags.next();
  expect((await tags.next()).value.data.tagStream.tags[0].gtin).toMatch(/^\d0614141/);
  await tags.return();
  expect(await highOutputs()).toEqual([]);

  await api.invoke(id, 'simulatepassage', { products: order.lines });
  expect(await org.finished(runId)).toMatchObject({
    status: 'SUCCEEDED',
    output: { order: '1042', shipped: 18 },
  });
  expect(await highOutputs()).toEqual([1]);
  expect((await org.graphql('{ tasks { nodes { name status runId } } }')).tasks.nodes).toEqual([
    { name: 'Order 1042', status: 'COMPLETED', runId },
  ]);
});

test('a box with one stray product is diverted and audited, and a good one is not', async () => {
  const { org, api, id, metrics, highOutputs } = await simulatedReader();
  await org.push(divert);
  await api.configure(id, { tunnelMode: 'input', tunnelFailOutput: 2, tunnelPulseMs: 60_000 });
  const volumes = org.subscribe(
    'subscription ($id: ID!) { volumeStream(deviceId: $id) { passed products { gtin quantity } } }',
    { id },
  );
  const next = async () => (await volumes.next()).value.data.volumeStream;
  expect(await next()).toEqual([]);

  const shirts = { gtin: SHIRT, quantity: 11 };
  await api.invoke(id, 'simulatepassage', { products: [shirts] });
  expect(await next()).toEqual([{ passed: true, products: [shirts] }]);
  expect(await highOutputs()).toEqual([]);

  const products = [shirts, { gtin: SOCK, quantity: 1 }];
  await api.invoke(id, 'simulatepassage', { products });
  expect(await next()).toEqual([{ passed: false, products }]);
  await volumes.return();
  expect(await highOutputs()).toEqual([2]);
  expect(await metrics()).toMatchObject({ boxesPassed: 1, boxesFailed: 1 });

  const approvals = async () =>
    (await org.graphql('{ approvals { nodes { id runId message } } }')).approvals.nodes;
  await expect.poll(approvals).toMatchObject([{ message: expect.stringContaining(`1 of ${SOCK}`) }]);
  const [{ id: approval, runId }] = await approvals();
  await org.graphql(
    'mutation ($approval: ID!) { answerApproval(id: $approval, answer: { approve: true }) { id } }',
    { approval },
  );
  expect((await org.finished(runId)).output.payload).toEqual({ cleared: 23 });
});
