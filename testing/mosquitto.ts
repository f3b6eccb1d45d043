import { execFileSync } from 'node:child_process';
import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connectAsync } from 'mqtt';
import { selfSigned } from './certificate';
import { freePort, scratchFolder, serverProcess } from './server-process';

/**
 * Mosquitto, until the test file ends. `port` is open to all. `tlsPort` wants the client certificate and the user
 * `plant`, with the password `sécret`, who may use only `plant/#`. Stopped by SIGTERM, it keeps its sessions.
 */
export async function startMosquitto() {
  const folder = scratchFolder('mosquitto');
  const file = (name) => join(folder, name);
  const [port, tlsPort] = [await freePort(), await freePort()];
  const [server, client] = [selfSigned(folder), selfSigned(folder, 'client')];
  execFileSync('mosquitto_passwd', ['-b', '-c', file('passwords'), 'plant', 'sécret']);
  chmodSync(file('passwords'), 0o644);
  chmodSync(folder, 0o777);
  writeFileSync(file('acl'), 'user plant\ntopic readwrite plant/#\n');
  const settings = `per_listener_settings true
    max_queued_messages 0
    persistence true
    persistence_location ${folder}/
    listener ${port} 127.0.0.1
    allow_anonymous true
    listener ${tlsPort} 127.0.0.1
    certfile ${server.certificateFile}
    keyfile ${server.keyFile}
    cafile ${client.certificateFile}
    require_certificate true
    password_file ${file('passwords')}
    acl_file ${file('acl')}
  `;
  writeFileSync(file('mosquitto.conf'), settings.replace(/^ +/gm, ''));
  const running = await serverProcess('/usr/sbin/mosquitto', ['-v', '-c', file('mosquitto.conf')], { port });
  const connect = () => connectAsync(`mqtt://127.0.0.1:${port}`, { reconnectPeriod: 0 });

  return {
    ...running,
    tlsPort,
    server,
    client,
    async publish(topic, payload, options = {}) {
      const sender = await connect();
      await sender.publishAsync(topic, payload, { qos: 1, ...options });
      await sender.endAsync();
    },
    async listen(filter) {
      const listener = await connect();
      const heard = [];
      listener.on('message', (topic, payload) => heard.push([topic, payload.toString()]));
      await listener.subscribeAsync(filter);
      return { heard, [Symbol.asyncDispose]: () => listener.endAsync() };
    },
  };
}
