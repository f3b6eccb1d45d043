import { loadavg } from 'node:os';
import { chromium, type Page } from '@playwright/test';
import { graph, single } from '@/testing/graph';
import { ADMIN, startInstallation } from '@/testing/installation';
import { findChromium } from '@/testing/system-packages.mjs';
import { percentile } from './measuring/percentile';

const NODES = 200;
const OPENINGS = 5;
const DRAG_STEPS = 120;

/** A chain of diamonds. */
function largeProcess(): object {
  const nodes = { n0: ['log'] };
  const edges = ['start > n0'];
  for (let n = 0; n < NODES - 2; n += 3) {
    nodes[`n${n + 1}`] = ['if', { when: `total > ${n}` }];
    nodes[`n${n + 2}`] = ['set', { fields: [{ name: 'total', value: '{{ total + 1 }}' }] }];
    nodes[`n${n + 3}`] = ['log', { message: '{{ total }}' }];
    edges.push(`n${n} > n${n + 1}:true > n${n + 2} > n${n + 3}`, `n${n + 1}:false > n${n + 3}`);
  }
  return graph(nodes, edges);
}

/** The time from each frame to the next while `act` goes on. */
async function frameTimes(page: Page, act: () => Promise<void>): Promise<number[]> {
  await page.evaluate(`{
    const times = (window.frameStarts = [performance.now()]);
    const note = () => { times.push(performance.now()); if (times === window.frameStarts) requestAnimationFrame(note); };
    requestAnimationFrame(note);
  }`);
  await act();
  const starts: number[] = await page.evaluate(
    'new Promise((done) => requestAnimationFrame(() => done(frameStarts)))',
  );
  return starts.slice(1).map((start, index) => start - starts[index]);
}

await using installation = await startInstallation();
await using browser = await chromium.launch({ executablePath: findChromium() });
const api = await installation.createOrganization();
const page = await browser.newPage({
  bypassCSP: true,
  baseURL: api.url,
  viewport: { width: 1440, height: 900 },
});
await page.goto('/login');
await page.getByLabel('Email').fill(ADMIN.email);
await page.getByLabel('Password').fill(ADMIN.password);
await page.keyboard.press('Enter');
await page.waitForURL('/processes');

const large = await api.push(largeProcess());
const openings: number[] = [];
while (openings.length < OPENINGS) {
  await page.goto(`/processes/${large.id}/edit`, { waitUntil: 'commit' });
  const drawn = `document.querySelectorAll('.react-flow__node-card').length === ${NODES} && performance.now()`;
  openings.push(await (await page.waitForFunction(drawn)).jsonValue());
}

await page.locator('[data-id=n2]').hover();
const drag = await frameTimes(page, async () => {
  await page.mouse.down();
  await page.mouse.move(1200, 600, { steps: DRAG_STEPS });
  await page.mouse.up();
});

const rows = Array.from({ length: 50_000 }, (_, id) => ({ id, sku: `SKU-${id}`, note: 'x'.repeat(62) }));
const runId = await api.start(await api.push(single('log')), { rows });
await api.finished(runId);
await page.goto(`/runs/${runId}`);
await page.getByRole('region', { name: 'Result' }).waitFor();
const opening = await frameTimes(page, async () => {
  await page.getByRole('button', { name: 'it: Succeeded' }).click();
  await page.getByRole('region', { name: 'Output' }).getByRole('button', { name: /^rows/ }).click();
});

const figures = {
  openMs: { first: Math.round(openings[0]), median: percentile(openings, 0.5) },
  dragFrameMs: { median: percentile(drag, 0.5), p95: percentile(drag, 0.95), longest: percentile(drag, 1) },
  output: {
    megabytes: +(JSON.stringify(rows).length / 1e6).toFixed(1),
    longestFreezeMs: percentile(opening, 1),
  },
  loadAverage: +loadavg()[0].toFixed(1),
};
process.stdout.write(`${JSON.stringify(figures)}\n`);
