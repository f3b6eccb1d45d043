import { execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import ssh2 from 'ssh2';
import { expect, onTestFinished, test } from 'vitest';
import { AWKWARD, connectorHarness } from '@/testing/connectors';
import { graph } from '@/testing/graph';
import { startLossyRelay } from '@/testing/lossy-relay';
import { freePort, scratchFolder, serverProcess } from '@/testing/server-process';

const SFTP_SERVER = '/usr/lib/openssh/sftp-server';
const folder = scratchFolder('sftp');
const home = join(folder, 'home');
const read = (name) => readFileSync(join(folder, name), 'utf8');
const keygen = (...args) => execFileSync('ssh-keygen', args, { cwd: folder, encoding: 'utf8' });
const passphrase = 'words that open the key';
keygen('-q', '-t', 'ed25519', '-N', '', '-f', 'host');
keygen('-q', '-t', 'ed25519', '-a', '1', '-N', passphrase, '-f', 'user');
mkdirSync(join(home, 'out/sub'), { recursive: true });
// Run as root, sshd wants this folder, which only its system service makes.
if (process.getuid() === 0) mkdirSync('/run/sshd', { recursive: true });

const port = await freePort();
const settings = [
  `ListenAddress 127.0.0.1:${port}`,
  `HostKey ${folder}/host`,
  `AuthorizedKeysFile ${folder}/user.pub`,
  `Subsystem sftp ${SFTP_SERVER} -d ${home}`,
  'PidFile none',
  'StrictModes no',
  'PasswordAuthentication no',
];
writeFileSync(join(folder, 'sshd_config'), settings.join('\n'));
await serverProcess('/usr/sbin/sshd', ['-D', '-e', '-f', join(folder, 'sshd_config')], { port });

const { org, connect, tested, output, failure } = await connectorHarness();
const { username } = userInfo();
const fingerprint = keygen('-l', '-f', 'host.pub').split(' ')[1];
const fields = {
  host: '127.0.0.1',
  port,
  username,
  privateKey: read('user'),
  passphrase,
  hostKeys: fingerprint,
};
const connection = await connect('sftp', fields);

const scan = randomBytes(300_000);
writeFileSync(join(home, 'out/scan.bin'), scan);
writeFileSync(join(home, `out/${AWKWARD} ü.csv`), 'a,b\n');

function copy(from, to, input = {}) {
  const nodes = {
    get: ['sftp', { connection, operation: 'download', ...from }],
    put: ['sftp', { connection, operation: 'upload', ...to }],
  };
  return org.runOn('express', graph(nodes, ['start > get > put']), input);
}

test.for([
  [true, undefined, 2],
  [false, 'OUTCOME_UNKNOWN', 1],
])('an upload with atomic %s that breaks off ends as %s at attempt %i', async ([atomic, code, attempts]) => {
  // Only a file's content makes so long a message.
  const lossy = await connect('sftp', { ...fields, port: await startLossyRelay(port, /^.{20000}/s) });
  const nodes = {
    get: ['sftp', { connection, operation: 'download', path: 'out/scan.bin' }],
    put: [
      'sftp',
      { connection: lossy, operation: 'upload', path: `broken/${atomic}`, atomic },
      { retry: {} },
    ],
  };
  const { error, steps } = await org.runOn('express', graph(nodes, ['start > get > put']));
  expect([error?.code, steps.put.attempts]).toEqual([code, attempts]);
  if (code) expect(error.message).toContain('Could not use SFTP');
  else expect(readFileSync(join(home, 'broken/true')).equals(scan)).toBe(true);
});

test('a download that breaks off is tried again', async () => {
  let requests = 0;
  const midFile = { test: () => ++requests === 30 };
  writeFileSync(join(home, 'long.bin'), randomBytes(4_000_000));
  const lossy = await connect('sftp', { ...fields, port: await startLossyRelay(port, midFile) });
  const get = ['sftp', { connection: lossy, operation: 'download', path: 'long.bin' }, { retry: {} }];
  const { steps } = await org.runOn('express', graph({ get }, ['start > get']));
  expect(steps.get).toMatchObject({ attempts: 2, output: { files: [{ size: 4_000_000 }] } });
});

test('a host key is taken in any of its spellings, and no other is', async () => {
  for (const line of [
    keygen('-l', '-f', 'host.pub'),
    read('host.pub'),
    `[127.0.0.1]:${port} ${read('host.pub')}`,
  ])
    expect(await tested('sftp', { ...fields, hostKeys: `${read('user.pub')}${line}` })).toBe(
      `Works: Signed in as ${username}, in ${home}.`,
    );
  expect(await tested('sftp', { ...fields, hostKeys: undefined })).toContain(
    `Fails: The host key of 127.0.0.1 is ${fingerprint}.`,
  );
  expect(await tested('sftp', { ...fields, hostKeys: read('user.pub') })).toContain(
    "which is not the connection's",
  );
});

test('a wrong key, a wrong passphrase and a host that is not allowed are named', async () => {
  expect(await tested('sftp', { ...fields, privateKey: read('host') })).toContain(
    `key is not that of ${username}`,
  );
  expect(await tested('sftp', { ...fields, passphrase: 'some other words' })).toContain(
    'private key cannot be read',
  );
  expect(await tested('sftp', { ...fields, host: '127.0.0.2' })).toContain('MILLRACE_ALLOW_HOSTS');
});

// sshd checks passwords only against the system's accounts, so another SSH server stands in front of its SFTP here.
test.each(['password', 'keyboard-interactive'])(
  'a password is given when asked for by %s',
  async (method) => {
    const password = 'a password for the files';
    const server = new ssh2.Server({ hostKeys: [read('host')] }, (client) => {
      client.on('error', () => {});
      client.on('authentication', (attempt) => {
        const judge = (given) => (given === password ? attempt.accept() : attempt.reject([method]));
        if (attempt.method !== method) attempt.reject([method]);
        else if (method === 'password') judge(attempt.password);
        else attempt.prompt('Password: ', ([given]) => judge(given));
      });
      client.on('session', (accept) =>
        accept().on('subsystem', (open) => {
          const child = spawn(SFTP_SERVER, ['-d', home]);
          child.stdout.pipe(open()).pipe(child.stdin);
          client.on('close', () => child.kill());
        }),
      );
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const given = { host: '127.0.0.1', port: server.address().port, username, hostKeys: fingerprint };
    expect(await tested('sftp', { ...given, password })).toMatch(/^Works/);
    expect(await tested('sftp', { ...given, password: 'a wrong one' })).toMatch(/^Fails: SFTP refused/);
  },
);

test('a folder is listed, whole or by a pattern', async () => {
  const { files } = await output('sftp', { connection, operation: 'list', path: 'out' });
  expect(files.map(({ name, type }) => [name, type])).toEqual([
    [`${AWKWARD} ü.csv`, 'file'],
    ['scan.bin', 'file'],
    ['sub', 'folder'],
  ]);
  expect(
    await output('sftp', { connection, operation: 'list', path: 'out/', pattern: '*.BIN' }),
  ).toMatchObject({
    count: 1,
    files: [{ path: 'out/scan.bin', size: scan.length }],
  });
});

test('files go down and up again unchanged, into a new folder, and leave no parts', async () => {
  expect(await copy({ path: 'out/' }, { path: 'in/2026/' })).toMatchObject({
    error: null,
    output: { count: 2 },
  });
  expect(readdirSync(join(home, 'in/2026'))).toEqual([`${AWKWARD} ü.csv`, 'scan.bin']);
  expect(readFileSync(join(home, 'in/2026/scan.bin')).equals(scan)).toBe(true);
});

test('a file that is there is kept, refused or replaced, as chosen', async () => {
  writeFileSync(join(home, 'taken.csv'), 'old');
  const send = (ifExists) => copy({ path: 'out/', pattern: '*.csv' }, { path: 'taken.csv', ifExists });
  expect((await send('skip')).output.count).toBe(0);
  expect((await send('fail')).error.message).toBe('The server already has "taken.csv".');
  expect(read('home/taken.csv')).toBe('old');
  await send('replace');
  expect(read('home/taken.csv')).toBe('a,b\n');
});

test("a folder's download takes linked files, and no upload that is under way", async () => {
  mkdirSync(join(home, 'shared'));
  symlinkSync('../out/scan.bin', join(home, 'shared/linked.bin'));
  symlinkSync('../out/sub', join(home, 'shared/folder'));
  symlinkSync('../gone', join(home, 'shared/gone'));
  writeFileSync(join(home, 'shared/.0123456789abcdef.part'), 'half');
  expect((await output('sftp', { connection, operation: 'download', path: 'shared/' })).files).toEqual([
    { name: 'linked.bin', path: 'shared/linked.bin', size: scan.length },
  ]);
});

test('a file is not put in a wrong place, or skipped, for want of a name', async () => {
  const send = async (to, input) => (await copy({ path: 'out/scan.bin' }, to, input)).error.message;
  expect(await send({ path: 'order-{{ start.id }}.bin' }, {})).toContain("cannot go into a file's path");
  expect(await send({ path: 'in/{{ start.name }}' }, { name: '' })).toContain("cannot go into a file's path");
  expect(await send({ path: 'out', ifExists: 'skip' })).toBe(
    '"out" is a folder; end the path in / to upload into it.',
  );
});

test('a test in the editor uploads nothing unless it is live', async () => {
  writeFileSync(join(home, 'orders.csv'), 'real');
  const nodes = {
    table: ['table.write', { rows: '{{ [{ sku: "sample" }] }}', name: 'orders.csv' }],
    put: ['sftp', { connection, operation: 'upload', path: 'orders.csv' }],
  };
  const testIn = (mode) =>
    org.graphql(
      'mutation ($file: JSON, $mode: TestMode) { testProcess(file: $file, mode: $mode) { status } }',
      { file: graph(nodes, ['start > table > put']), mode },
    );
  expect(await testIn(undefined)).toEqual({ testProcess: { status: 'SUCCEEDED' } });
  expect(read('home/orders.csv')).toBe('real');
  await testIn('LIVE');
  expect(read('home/orders.csv')).toContain('sample');
});

test('a missing file, a path that leads out and two files for one name are refused', async () => {
  const download = { connection, operation: 'download', path: 'out/{{ name }}' };
  expect(await failure('sftp', download, { name: 'none.csv' })).toBe(
    'SFTP refused: No such file out/none.csv.',
  );
  expect(await failure('sftp', download, { name: 'a.csv\n' })).toBe(
    'The path "out/a.csv\\n" has a line break or another control character in it.',
  );
  expect(await failure('sftp', download, { name: '../../user' })).toContain('leads out of its folder');
  expect(await failure('sftp', { connection, operation: 'list', path: 'none' })).toBe(
    'SFTP refused: No such file none.',
  );
  expect((await copy({ path: 'out/' }, { path: 'one.bin' })).error.message).toContain('end the path in /');
});
