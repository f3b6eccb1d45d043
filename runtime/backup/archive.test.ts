import { execFileSync } from 'node:child_process';
import { createCipheriv } from 'node:crypto';
import { createWriteStream, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { scratchFolder } from '@/testing/server-process';
import { ArchiveReader, Damage, writeArchive } from './archive';

const NEVER = new AbortController().signal;
const PIECE = 4 * 2 ** 20;
const folder = scratchFolder('archive');
const noise = (size) =>
  createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16)).update(Buffer.alloc(size));

async function* entriesOf(contents) {
  for (const [name, content] of Object.entries(contents)) yield { name, content };
}

async function written(contents) {
  const path = join(folder, crypto.randomUUID());
  await writeArchive(entriesOf(contents), createWriteStream(path), NEVER);
  return path;
}

async function readBack(bytes) {
  const path = join(folder, 'read');
  writeFileSync(path, bytes);
  await using archive = await ArchiveReader.open(path, NEVER);
  const contents = {};
  for (let name = await archive.peek(); name; name = await archive.peek())
    contents[name] = (await buffer(archive.read(name))).toString('base64');
  await archive.end();
  return contents;
}

test('content of any size comes back, and tar can list it', async () => {
  const contents = { empty: [], exact: [noise(PIECE)], long: [noise(3), noise(2 * PIECE), noise(5)] };
  const path = await written(contents);
  const read = await readBack(readFileSync(path));
  for (const [name, chunks] of Object.entries(contents))
    expect(read[name] === Buffer.concat(chunks).toString('base64'), name).toBe(true);
  expect(execFileSync('tar', ['-tzf', path], { encoding: 'utf8' })).toBe(
    'empty\nexact\nexact.part2\nlong\nlong.part2\nlong.part3\nsha256\n',
  );
});

test('wherever it is cut or changed, it is refused or its content is unharmed', async () => {
  const zipped = readFileSync(await written({ first: [noise(700)], second: [noise(1_500)] }));
  const whole = await readBack(zipped);
  for (const bytes of [zipped, gunzipSync(zipped)]) {
    expect(await readBack(bytes)).toEqual(whole);
    for (let at = 0; at < bytes.length; at += 37) {
      const changed = Buffer.from(bytes);
      changed[at] ^= 0x10;
      for (const harmed of [changed, bytes.subarray(0, at)]) {
        const outcome = await readBack(harmed).catch((error) => error);
        if (!(outcome instanceof Damage)) expect(outcome, `at ${at}`).toEqual(whole);
      }
    }
  }
});

test('a change is found although the file was zipped again after it', async () => {
  const plain = gunzipSync(readFileSync(await written({ rows: [Buffer.from('1\tpaid\n')] })));
  plain.write('void', plain.indexOf('paid'));
  await expect(readBack(gzipSync(plain))).rejects.toThrow('does not match its checksum');
});

test('a fault at either end stops the writing, and is the one reported', async () => {
  async function* endless() {
    for (;;) yield noise(PIECE);
  }
  const full = new Writable({ write: (_chunk, _encoding, done) => done(new Error('The disk is full.')) });
  await expect(writeArchive(entriesOf({ rows: endless() }), full, NEVER)).rejects.toThrow(
    'The disk is full.',
  );

  async function* breaking() {
    yield noise(10);
    throw new Error('The database has gone.');
  }
  await expect(written({ rows: breaking() })).rejects.toThrow('The database has gone.');
});
