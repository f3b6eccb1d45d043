import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PortPicker } from '@/runtime/supervisor/ports';
import { until } from '../measuring/until';
import { peerProcess } from './peer-process';

function flow(path: string, echoUrl?: string): object[] {
  const node = (name: string, type: string, settings: object, ...outputs: string[]) => ({
    id: `${path}.${name}`,
    z: path,
    type,
    ...settings,
    wires: outputs.map((next) => [`${path}.${next}`]),
  });
  const change = (property: string, value: string, kind: string) => ({
    rules: [{ t: 'set', pt: 'msg', p: property, to: value, tot: kind }],
  });
  const afterTier = echoUrl ? 'call' : 'answer';
  const isLarge = {
    property: 'payload.total',
    propertyType: 'msg',
    rules: [{ t: 'gt', v: '50', vt: 'num' }, { t: 'else' }],
  };
  const total = '{ "id": payload.id, "total": payload.qty * payload.price }';
  return [
    { id: path, type: 'tab' },
    node('order', 'http in', { method: 'post', url: `/${path}` }, 'priced'),
    node('priced', 'change', change('payload', total, 'jsonata'), 'big'),
    node('big', 'switch', isLarge, 'high', 'low'),
    ...['high', 'low'].map((tier) => node(tier, 'change', change('payload.tier', tier, 'str'), afterTier)),
    ...(echoUrl
      ? [node('call', 'http request', { method: 'POST', url: echoUrl, ret: 'obj' }, 'answer')]
      : []),
    node('answer', 'http response', {}),
  ];
}

export async function startNodeRed(peersFolder: string, echoUrl: string) {
  const peer = peerProcess('node-red');
  const port = await new PortPicker().free();
  const url = `http://127.0.0.1:${port}`;
  const settings = {
    uiHost: '127.0.0.1',
    uiPort: port,
    flowFile: 'flows.json',
    credentialSecret: false,
    telemetry: { enabled: false, updateNotification: false },
  };
  writeFileSync(join(peer.home, 'flows.json'), JSON.stringify([...flow('logic'), ...flow('call', echoUrl)]));
  writeFileSync(join(peer.home, 'settings.js'), `module.exports = ${JSON.stringify(settings)};`);

  const program = join(peersFolder, 'node-red/node_modules/node-red/red.js');
  const pid = peer.start([program, '--no-telemetry', '--userDir', peer.home]);
  const allowsPost = async () =>
    (await fetch(`${url}/call`, { method: 'OPTIONS' })).headers.get('allow')?.includes('POST');
  await until('Node-RED serves its flows', allowsPost).catch((error) =>
    peer.remove().then(() => Promise.reject(error)),
  );
  return {
    name: 'Node-RED',
    pid,
    targets: { logic: { url: `${url}/logic` }, call: { url: `${url}/call` } },
    [Symbol.asyncDispose]: peer.remove,
  };
}
