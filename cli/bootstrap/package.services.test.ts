import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ORDER, scannedOrder } from '@/testing/documents';
import { graph, single } from '@/testing/graph';
import { millrace, startInstallation } from '@/testing/installation';
import { AS_A_USER, installPackage, repositoryIn, tarballIn } from '@/testing/services/package';

const SET_UP_MS = 2_400_000;
const SOURCES = { 'a tarball': tarballIn, 'a git URL': repositoryIn };

describe.for(Object.keys(SOURCES))('installed from %s', (source) => {
  const cleanUp = new AsyncDisposableStack();
  let command: Awaited<ReturnType<typeof installPackage>>;
  let api: Awaited<ReturnType<typeof installation.createOrganization>>;
  let installation: Awaited<ReturnType<typeof startInstallation>>;

  beforeAll(async () => {
    const folder = mkdtempSync(join(tmpdir(), 'millrace-package-'));
    cleanUp.defer(() => rmSync(folder, { recursive: true }));
    command = await installPackage(await SOURCES[source](folder), join(folder, 'site'));
    installation = cleanUp.use(await startInstallation(AS_A_USER, command));
    api = await installation.createOrganization();
  }, SET_UP_MS);
  afterAll(() => cleanUp.disposeAsync());

  async function outputsOf(file, ...request) {
    const process = await api.push(file);
    const { runId } = await (await api.post(process, ...request)).json();
    const { steps, mode } = await api.reaches(runId, 'SUCCEEDED');
    return { mode, ...Object.fromEntries(Object.entries(steps).map(([id, { output }]) => [id, output])) };
  }

  test('it brings no tests', () => {
    const paths = readdirSync(join(command.cwd, 'node_modules/millrace'), { recursive: true });
    const own = paths.filter((path) => !/^(node_modules|\.next|\.build)\//.test(path));
    expect(own).toContain('cli/millrace.mjs');
    expect(own.filter((path) => /\.(test|spec)\.|^(testing|e2e|bench)\b/.test(path))).toEqual([]);
  });

  test('a page is served with its styles and scripts, and signing in answers', async () => {
    const text = async (path) => {
      const response = await fetch(installation.url + path);
      expect(response.status, path).toBe(200);
      return response.text();
    };
    const assets = new Set((await text('/login')).match(/\/_next\/static\/[\w./~-]+\.(css|js)/g));
    const contents = (await Promise.all([...assets].map(text))).join();
    expect(contents).toContain('.items-center{');
    expect(contents).toContain('Sign in');
    expect(await text('/api/auth/csrf')).toContain('csrfToken');
  });

  test('an example that it brings is pushed, and answers its webhook', async () => {
    const args = [
      'push',
      'node_modules/millrace/examples/order-tier.json',
      '--url',
      api.url,
      '--key',
      api.key,
    ];
    const pushed = JSON.parse((await millrace(args, { env: AS_A_USER, command })).stdout);
    const response = await api.post(pushed, { id: 1, qty: 3, price: 19.5 });
    expect(await response.json()).toEqual({ id: 1, total: 58.5, tier: 'high' });
  });

  test('a durable run waits, and goes on', async () => {
    const outputs = await outputsOf(single('wait', { seconds: 1 }), { order: 7 });
    expect(outputs).toMatchObject({ mode: 'DURABLE', it: { order: 7 } });
  });

  test.for([
    ['javascript', 'return input.qty * 2;'],
    ['python', 'return input["qty"] * 2'],
  ])('%s runs', async ([language, code]) => {
    const file = single('code', { language, code }, { timeoutSeconds: 140 });
    expect((await outputsOf(file, { qty: 21 })).it).toBe(42);
  });

  test.for(['csv', 'xlsx'])('a long table is written as %s, and read back', async (format) => {
    const rows = Array.from({ length: 5_000 }, (_, n) => ({
      sku: `BOLT-${n}`,
      note: 'Hex bolt '.repeat(10).trim(),
    }));
    const file = graph({ write: ['table.write', { format }], read: ['table.read'] }, [
      'start > write > read',
    ]);
    expect((await outputsOf(file, rows)).read).toEqual(rows);
  });

  test('a scan is read', async () => {
    const scan = await scannedOrder();
    const { it } = await outputsOf(single('ocr'), scan, { 'content-type': 'application/pdf' });
    expect(it.text).toContain(ORDER.number);
  });
});
