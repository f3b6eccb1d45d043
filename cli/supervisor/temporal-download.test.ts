import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startTarget } from '@/testing/http-target';
import { fetchFromRelease, releaseArchiveName } from './temporal-download';

function folder() {
  const path = mkdtempSync(join(tmpdir(), 'millrace-'));
  onTestFinished(() => rmSync(path, { recursive: true }));
  return path;
}

function release(tamper = (archive) => archive) {
  const source = folder();
  writeFileSync(join(source, 'temporal'), 'the binary', { mode: 0o755 });
  const archive = execFileSync('tar', ['-czf', '-', 'temporal'], { cwd: source });
  const checksums = `${'0'.repeat(64)}  other.zip\n${createHash('sha256').update(archive).digest('hex')}  ${releaseArchiveName()}\n`;
  return startTarget(({ url }, response) =>
    response.end(url === '/checksums.txt' ? checksums : tamper(archive)),
  );
}

test('the binary is taken from the release archive', async () => {
  await using server = await release();
  const into = folder();
  await fetchFromRelease(into, server.url);
  expect(readFileSync(join(into, 'temporal'), 'utf8')).toBe('the binary');
});

test('an archive with the wrong checksum is not unpacked', async () => {
  await using server = await release((archive) => Buffer.concat([archive, Buffer.from([0])]));
  const into = folder();
  await expect(fetchFromRelease(into, server.url)).rejects.toThrow('wrong checksum');
  expect(existsSync(join(into, 'temporal'))).toBe(false);
});
