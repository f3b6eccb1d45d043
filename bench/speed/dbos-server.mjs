// The `call` workload as a DBOS workflow with one step. It runs in a process of its own.
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { json } from 'node:stream/consumers';
import { parseArgs } from 'node:util';
import { Pool } from 'undici';

const [installedIn, port, echoUrl, systemDatabaseUrl] = parseArgs({ allowPositionals: true }).positionals;
const { DBOS } = createRequire(`${installedIn}/`)('@dbos-inc/dbos-sdk');
const echo = new Pool(new URL(echoUrl).origin);

async function post(order) {
  const headers = { 'content-type': 'application/json' };
  return (
    await echo.request({ path: '/', method: 'POST', headers, body: JSON.stringify(order) })
  ).body.json();
}

function priceAndPost({ id, qty, price }) {
  const total = qty * price;
  return DBOS.runStep(() => post({ id, total, tier: total > 50 ? 'high' : 'low' }), { name: 'post' });
}

const workflow = DBOS.registerWorkflow(priceAndPost, { name: 'order' });
DBOS.setConfig({
  name: 'bench',
  systemDatabaseUrl,
  systemDatabasePoolSize: 20,
  runAdminServer: false,
  enableOTLP: false,
  logLevel: 'error',
});
await DBOS.launch();
createServer(async (request, response) => {
  response.end(request.method === 'POST' ? JSON.stringify(await workflow(await json(request))) : '');
}).listen(Number(port), '127.0.0.1');
