import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { graph } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { startInstallation } from '@/testing/installation';

const RUNS = 50;
const numbers = Array.from({ length: RUNS }, (_, n) => n);

const temporalFiles = (data) =>
  ['', '-wal', '-shm'].map((suffix) => join(data, 'temporal', `temporal.db${suffix}`));

const MISHAPS = {
  'is intact': () => {},
  'is deleted': (data) => rmSync(temporalFiles(data)[0]),
  'is damaged': (data) => {
    for (const file of temporalFiles(data)) writeFileSync(file, readFileSync(file).fill('damage', 4096));
  },
};

test.concurrent.for(Object.keys(MISHAPS))(
  "50 waiting runs finish after SIGKILL of everything, with no call made twice, when Temporal's file %s",
  async (mishap, { expect }) => {
    // First calls are answered together, and the wait ends at a time that the answer names. So however slow
    // the machine is, all 50 are inside their wait at once.
    const pending = [];
    await using target = await startTarget(({ url }, response) => {
      if (url.startsWith('/second')) return sendJson(response, {});
      if (pending.push(response) === RUNS)
        for (const each of pending) sendJson(each, { until: Date.now() + 20_000 });
    });
    await using installation = await startInstallation();
    const api = await installation.createOrganization();
    const file = graph(
      {
        first: ['http', { url: `${target.url}/first/{{ n }}` }, { timeoutSeconds: 150 }],
        pause: ['wait', { until: '{{ data.until }}' }],
        second: ['http', { url: `${target.url}/second/{{ $trigger.n }}` }],
      },
      ['start > first > pause > second'],
    );
    const process = await api.push(file);
    await Promise.all(numbers.map((n) => api.post(process, { n })));
    await expect.poll(() => api.countRuns({ status: 'WAITING' })).toBe(RUNS);

    await installation.killAll();
    expect(target.calls).toHaveLength(RUNS);
    MISHAPS[mishap](installation.data);
    await installation.start();

    await expect.poll(() => api.countRuns({ status: 'SUCCEEDED' }), { interval: 500 }).toBe(RUNS);
    expect(target.urls().sort()).toEqual(numbers.flatMap((n) => [`/first/${n}`, `/second/${n}`]).sort());
    expect(installation.printed.includes('is damaged')).toBe(mishap === 'is damaged');
  },
  400_000,
);
