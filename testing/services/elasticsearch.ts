import { chownSync, cpSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '@elastic/elasticsearch';
import { selfSigned } from '../certificate';
import { freePort, scratchFolder, serverProcess } from '../server-process';
import { runTool } from './cache';
import { mavenArtifact } from './maven';

const VERSION = '9.4.3';
const NOBODY = 65_534;
const JDKS = '/usr/lib/jvm';

/** Elasticsearch needs Java 21 or later, which is often not the default one. */
function newestJdk() {
  const versionOf = (name) =>
    Number(/(?<![\d.])\d\d(?![\d.])/.exec(name.replace(/amd64|arm64/, ''))?.[0] ?? 0);
  const [newest] = (existsSync(JDKS) ? readdirSync(JDKS) : []).sort((a, b) => versionOf(b) - versionOf(a));
  return process.env.ES_JAVA_HOME ?? (newest ? join(JDKS, newest) : process.env.JAVA_HOME);
}

export async function startElasticsearch() {
  const installation = await mavenArtifact(
    `org.elasticsearch.distribution.integ-test-zip:elasticsearch:${VERSION}:zip`,
    (cwd) => runTool('python3', ['-m', 'zipfile', '-e', `lib/elasticsearch-${VERSION}.zip`, '.'], { cwd }),
  );
  const home = scratchFolder('elasticsearch');
  cpSync(join(installation, `elasticsearch-${VERSION}`), home, { recursive: true });
  const { certificate } = selfSigned(join(home, 'config'));
  const [username, password] = ['shop', 'k7Qm-wz41-pLx9'];
  writeFileSync(join(home, 'config/users'), `${username}:${password}`);
  writeFileSync(join(home, 'config/users_roles'), `superuser:${username}`);
  // It refuses to run as root.
  const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
  for (const path of user ? ['', ...readdirSync(home, { recursive: true })] : [])
    chownSync(join(home, path), NOBODY, NOBODY);

  const port = await freePort();
  const settings = {
    'network.host': '127.0.0.1',
    'http.port': port,
    'transport.port': await freePort(),
    'xpack.security.autoconfiguration.enabled': false,
    'xpack.security.http.ssl.enabled': true,
    'xpack.security.http.ssl.key': 'server.key',
    'xpack.security.http.ssl.certificate': 'server.crt',
    'discovery.type': 'single-node',
    'cluster.routing.allocation.disk.threshold_enabled': false,
  };
  const args = Object.entries(settings).map((setting) => `-E${setting.join('=')}`);
  const direct = new Client({
    node: `https://localhost:${port}`,
    auth: { username, password },
    tls: { ca: certificate },
    maxRetries: 0,
  });
  const server = await serverProcess('bash', ['bin/elasticsearch', ...args], {
    ...user,
    port,
    cwd: home,
    env: { PATH: process.env.PATH, ES_JAVA_HOME: newestJdk(), ES_JAVA_OPTS: '-Xms512m -Xmx512m' },
    isReady: () => direct.cluster.health({ wait_for_status: 'yellow' }),
  });
  return { ...server, direct, certificate, username, password };
}
