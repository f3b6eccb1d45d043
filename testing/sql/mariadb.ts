import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { freePort, scratchFolder, serverProcess } from '../server-process';

const PASSWORD = 'k7#Vq; "x9zW"';

/** MariaDB with a self-signed certificate for 127.0.0.1. Gives the fields of a connection that checks it. */
export async function startMariaDb() {
  const folder = scratchFolder('mariadb');
  const [data, key, certificate, setUp] = ['data', 'key.pem', 'certificate.pem', 'set-up.sql'].map((name) =>
    join(folder, name),
  );
  const subject = ['-subj', '/CN=Test', '-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync(
    'openssl',
    ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', certificate, ...subject],
    { stdio: 'ignore' },
  );
  const shared = [
    '--no-defaults',
    `--datadir=${data}`,
    `--user=${userInfo().username}`,
    '--innodb-log-file-size=8M',
    '--innodb-flush-log-at-trx-commit=0',
  ];
  mkdirSync(data);
  execFileSync('mariadb-install-db', [...shared, '--skip-test-db'], { stdio: 'ignore' });
  writeFileSync(
    setUp,
    `CREATE DATABASE depot CHARACTER SET utf8mb4;\nGRANT ALL ON depot.* TO clerk@'127.0.0.1' IDENTIFIED BY '${PASSWORD}';\n`,
  );
  const port = await freePort();
  const server = await serverProcess(
    '/usr/sbin/mariadbd',
    [
      ...shared,
      `--port=${port}`,
      '--bind-address=127.0.0.1',
      '--skip-name-resolve',
      '--max-allowed-packet=64M',
      // As many older installations are, which cut a value short rather than refuse it.
      '--sql-mode=',
      `--socket=${join(folder, 'socket')}`,
      `--init-file=${setUp}`,
      `--ssl-cert=${certificate}`,
      `--ssl-key=${key}`,
    ],
    { port, env: { ...process.env, TZ: 'Europe/Berlin' } },
  );
  const caCertificate = readFileSync(certificate, 'utf8');
  return {
    server,
    fields: {
      host: '127.0.0.1',
      port,
      database: 'depot',
      username: 'clerk',
      password: PASSWORD,
      caCertificate,
    },
  };
}
