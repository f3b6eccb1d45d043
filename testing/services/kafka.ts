import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { selfSigned } from '../certificate';
import { freePort, scratchFolder, serverProcess } from '../server-process';
import { runTool } from './cache';
import { mavenArtifact } from './maven';

/**
 * One node with four ways in: `plain`, `secure` (TLS and SASL), `misleading`, where it names itself by
 * another loopback address than the one that was dialled, and `relayed`, where it names the port `relay`.
 */
export async function startKafka() {
  const classPath = join(await mavenArtifact('org.apache.kafka:kafka_2.13:4.4.0'), 'lib/*');
  const folder = scratchFolder('kafka');
  const [plain, secure, misleading, relayed, relay, controller] = await Promise.all(
    [1, 2, 3, 4, 5, 6].map(freePort),
  );
  const { certificate, key } = selfSigned(folder);
  const [username, password] = ['shop', 'a password for the topics'];
  writeFileSync(join(folder, 'keys.pem'), key + certificate);
  const settings = {
    'process.roles': 'broker,controller',
    'node.id': 1,
    'log.dirs': join(folder, 'data'),
    'controller.quorum.voters': `1@127.0.0.1:${controller}`,
    'controller.listener.names': 'CONTROLLER',
    'inter.broker.listener.name': 'PLAIN',
    listeners: `PLAIN://127.0.0.1:${plain},SECURE://127.0.0.1:${secure},MISLEADING://127.0.0.1:${misleading},RELAYED://127.0.0.1:${relayed},CONTROLLER://127.0.0.1:${controller}`,
    'advertised.listeners': `PLAIN://127.0.0.1:${plain},SECURE://localhost:${secure},MISLEADING://127.0.0.2:${misleading},RELAYED://127.0.0.1:${relay}`,
    'listener.security.protocol.map':
      'PLAIN:PLAINTEXT,SECURE:SASL_SSL,MISLEADING:PLAINTEXT,RELAYED:PLAINTEXT,CONTROLLER:PLAINTEXT',
    'ssl.keystore.type': 'PEM',
    'ssl.keystore.location': join(folder, 'keys.pem'),
    'sasl.enabled.mechanisms': 'PLAIN',
    'listener.name.secure.plain.sasl.jaas.config': `org.apache.kafka.common.security.plain.PlainLoginModule required user_${username}="${password}";`,
    'offsets.topic.replication.factor': 1,
    'offsets.topic.num.partitions': 1,
    'group.initial.rebalance.delay.ms': 0,
    'auto.create.topics.enable': false,
  };
  const file = join(folder, 'server.properties');
  writeFileSync(
    file,
    Object.entries(settings)
      .map((setting) => setting.join('='))
      .join('\n'),
  );

  const java = ['-Xmx512m', '-XX:TieredStopAtLevel=1', '-cp', classPath];
  await runTool('java', [
    ...java,
    'kafka.tools.StorageTool',
    'format',
    '-t',
    'AAAAAAAAAAAAAAAAAAAAqg',
    '-c',
    file,
  ]);
  const server = await serverProcess('java', [...java, 'kafka.Kafka', file], { port: plain });
  return { ...server, plain, secure, misleading, relayed, relay, certificate, username, password };
}
