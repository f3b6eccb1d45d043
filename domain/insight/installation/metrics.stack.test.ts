import { expect, test, vi } from 'vitest';
import { RoleMetrics } from '@/runtime/roles/role-metrics';
import { readMetricsSettings } from '@/runtime/settings/metrics';
import { graph, single } from '@/testing/graph';
import { startTarget } from '@/testing/http-target';
import { startStack } from '@/testing/stack';
import { installationMetrics } from './metrics';

const TOKEN = 'the-token-of-the-operator';
const metrics = new RoleMetrics('web', readMetricsSettings({ MILLRACE_METRICS_TOKEN: TOKEN }));
const { platform, url, newOrganization } = await startStack({ web: { metrics } });
metrics.add(() => platform.metrics.read());
metrics.add(() => installationMetrics(platform));
const org = await newOrganization();

const ask = (headers = {}) => fetch(`${url}/metrics`, { headers });
const scrape = async () => (await ask({ authorization: `Bearer ${TOKEN}` })).text();
const failing = () => single('set', { json: { total: '{{ toNumber(card) }}' } });

test("only the operator's token opens the metrics", async () => {
  for (const headers of [{}, org.credentials, { authorization: `Bearer ${org.key}` }, { 'x-api-key': TOKEN }])
    expect((await ask(headers)).status).toBe(401);
  const response = await ask({ authorization: `Bearer ${TOKEN}` });
  expect(response.headers.get('content-type')).toMatch(/^text\/plain; version=0\.0\.4/);
});

test('each run is counted once, whichever host ends it, and no label names anything of a tenant', async () => {
  await using target = await startTarget();
  const pure = await org.push(single('log', { message: 'Seen' }));
  for (const key of ['a', 'a', 'b']) await org.post(pure, {}, { 'idempotency-key': key });
  await org.runOn('express', single('http', { url: target.url }));
  await org.runOn('durable', failing(), { card: 'no number' });
  await org.reaches(
    await org.startOn('durable', graph({ ask: ['approval', { message: 'Go?' }] }, ['start > ask'])),
    'WAITING',
  );
  await org.post({ id: crypto.randomUUID() });
  await fetch(`${url}/${crypto.randomUUID()}`);

  const webhook = 'route="/api/v1/processes/:id/webhook"';
  await expect
    .poll(async () => (await scrape()).split('\n'))
    .toEqual(
      expect.arrayContaining([
        'millrace_runs_ended_total{mode="express",status="succeeded",role="web"} 3',
        'millrace_runs_ended_total{mode="durable",status="failed",role="web"} 1',
        'millrace_runs_ended_total{mode="durable",status="succeeded",role="web"} 0',
        'millrace_run_duration_seconds_bucket{le="+Inf",mode="express",role="web"} 3',
        `millrace_http_requests_total{${webhook},status="202",role="web"} 3`,
        `millrace_http_requests_total{${webhook},status="404",role="web"} 1`,
        `millrace_http_request_duration_seconds_count{${webhook},role="web"} 4`,
        'millrace_http_requests_total{route="pages",status="404",role="web"} 1',
        'millrace_unfinished_runs{status="waiting",role="web"} 1',
        'millrace_part_up{part="temporal",role="web"} 1',
        'millrace_workers{role="web"} 1',
      ]),
    );
  expect(await scrape()).not.toMatch(/[\da-f]{8}-[\da-f]{4}/);
});

test('a failed run is logged with its id and none of its data, and a successful one is not logged', async () => {
  const info = vi.spyOn(platform.log, 'info');
  await org.post(await org.push(single('log', { message: 'Seen' })));
  const process = await org.push(failing());
  const runId = (await org.post(process, { card: 'hush-4111' })).headers.get('x-run-id');

  expect((await org.run(runId)).error.message).toContain('hush-4111');
  expect(info.mock.calls).toEqual([
    [expect.objectContaining({ runId, processId: process.id, node: 'it' }), 'A run has failed.'],
  ]);
  expect(JSON.stringify(info.mock.calls)).not.toContain('hush');
});
