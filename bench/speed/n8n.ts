import { join } from 'node:path';
import { PortPicker } from '@/runtime/supervisor/ports';
import { until } from '../measuring/until';
import { peerProcess } from './peer-process';

// Each of these would reach for the internet.
const SWITCHED_OFF =
  `AI_GATEWAY COMMUNITY_PACKAGES DIAGNOSTICS DYNAMIC_BANNERS HIRING_BANNER LICENSE_AUTO_RENEW
  PERSONALIZATION TEMPLATES VERIFIED_PACKAGES VERSION_NOTIFICATIONS VERSION_NOTIFICATIONS_WHATS_NEW`.split(
    /\s+/,
  );
const OFFLINE = {
  ...Object.fromEntries(SWITCHED_OFF.map((feature) => [`N8N_${feature}_ENABLED`, 'false'])),
  N8N_DISABLED_MODULES: 'agents,community-packages,instance-ai,mcp-registry',
};

function assigning(type: string, fields: Record<string, string>) {
  const assignments = Object.entries(fields).map(([name, value]) => ({ id: name, name, type, value }));
  return { assignments: { assignments } };
}

const IS_LARGE = {
  options: { typeValidation: 'strict', version: 2 },
  combinator: 'and',
  conditions: [
    { leftValue: '={{ $json.total }}', operator: { type: 'number', operation: 'gt' }, rightValue: 50 },
  ],
};

function workflow(path: string, echoUrl?: string): object {
  const afterTier = echoUrl ? 'call' : 'answer';
  const tier = (name: string) => [
    'set',
    3.4,
    { ...assigning('string', { tier: name }), includeOtherFields: true },
    afterTier,
  ];
  const priced = { id: '={{ $json.body.id }}', total: '={{ $json.body.qty * $json.body.price }}' };
  const call = {
    method: 'POST',
    url: echoUrl,
    sendBody: true,
    specifyBody: 'json',
    jsonBody: '={{ JSON.stringify($json) }}',
  };
  /** Type, version, parameters, and the node after each output. */
  const nodes = Object.entries({
    order: ['webhook', 2.1, { httpMethod: 'POST', path, responseMode: 'responseNode' }, 'priced'],
    priced: ['set', 3.4, assigning('number', priced), 'big'],
    big: ['if', 2.2, { conditions: IS_LARGE }, 'high', 'low'],
    high: tier('high'),
    low: tier('low'),
    ...(echoUrl && { call: ['httpRequest', 4.2, call, 'answer'] }),
    answer: ['respondToWebhook', 1.4, { respondWith: 'firstIncomingItem' }],
  });
  return {
    name: path,
    settings: { executionOrder: 'v1' },
    nodes: nodes.map(([name, [type, typeVersion, parameters]], index) => ({
      id: crypto.randomUUID(),
      name,
      type: `n8n-nodes-base.${type}`,
      typeVersion,
      position: [index * 200, 0],
      parameters: { ...parameters, options: {} },
      ...(type === 'webhook' && { webhookId: crypto.randomUUID() }),
    })),
    connections: Object.fromEntries(
      nodes.map(([name, [, , , ...next]]) => [
        name,
        { main: next.map((node) => [{ node, type: 'main', index: 0 }]) },
      ]),
    ),
  };
}

async function publish(url: string, workflows: object[]): Promise<void> {
  const post = async (path: string, body: object, cookie = '') => {
    const headers = { 'content-type': 'application/json', cookie };
    const reply = await fetch(`${url}/rest/${path}`, { method: 'POST', headers, body: JSON.stringify(body) });
    if (!reply.ok) throw new Error(`n8n refused ${path}: ${await reply.text()}`);
    return reply;
  };
  await until('n8n takes calls', async () => (await (await fetch(`${url}/rest/settings`)).json()).data);
  const owner = {
    email: 'admin@example.com',
    firstName: 'Test',
    lastName: 'Admin',
    password: `X9${crypto.randomUUID()}`,
  };
  const [cookie] = (await post('owner/setup', owner)).headers.getSetCookie()[0].split(';');
  for (const each of workflows) {
    const { data } = await (await post('workflows', each, cookie)).json();
    await post(`workflows/${data.id}/activate`, { versionId: data.versionId }, cookie);
  }
}

/** Its `legacy` expression engine is its fastest. It is restarted after its set-up, as Millrace is. */
export async function startN8n(peersFolder: string, echoUrl: string, engine?: 'legacy') {
  const peer = peerProcess('n8n');
  const port = await new PortPicker().free();
  const url = `http://127.0.0.1:${port}`;
  const args = [join(peersFolder, 'n8n/node_modules/n8n/bin/n8n'), 'start'];
  const settings = {
    ...OFFLINE,
    N8N_LISTEN_ADDRESS: '127.0.0.1',
    N8N_HOST: '127.0.0.1',
    N8N_PORT: port,
    N8N_RUNNERS_BROKER_PORT: await new PortPicker().free(),
    N8N_SECURE_COOKIE: 'false',
    N8N_EXPRESSION_ENGINE: engine,
  };
  const targets = { logic: { url: `${url}/webhook/logic` }, call: { url: `${url}/webhook/call` } };
  try {
    peer.start(args, settings);
    await until('n8n is ready', async () => (await fetch(`${url}/healthz/readiness`)).ok);
    await publish(url, [workflow('logic'), workflow('call', echoUrl)]);
    await peer.stop();
    const pid = peer.start(args, settings);
    for (const target of Object.values(targets))
      await until('n8n serves its webhooks', async () =>
        (await (await fetch(target.url)).text()).includes('make a POST'),
      );
    return { name: engine ? 'n8n, best' : 'n8n, default', pid, targets, [Symbol.asyncDispose]: peer.remove };
  } catch (error) {
    await peer.remove();
    throw error;
  }
}
