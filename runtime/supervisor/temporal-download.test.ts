import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { zstdCompressSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startTarget } from '@/testing/http-target';
import { fetchFromConda, fetchFromRelease, releaseArchiveName } from './temporal-download';

function folder() {
  const path = mkdtempSync(join(tmpdir(), 'millrace-'));
  onTestFinished(() => rmSync(path, { recursive: true }));
  return path;
}

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

function tarHolding(path, flags) {
  const cwd = folder();
  mkdirSync(join(cwd, 'bin'));
  writeFileSync(join(cwd, path), 'the binary', { mode: 0o755 });
  return execFileSync('tar', [flags, '-', path], { cwd });
}

const SOURCES = {
  'a conda package': {
    pack: () =>
      zipSync({
        'info-temporalio-cli.tar.zst': zstdCompressSync('about it'),
        'pkg-temporalio-cli.tar.zst': zstdCompressSync(tarHolding('bin/temporal', '-cf')),
      }),
    fetch: (into, url, archive) => fetchFromConda(into, { url, sha256: sha256(archive) }),
  },
  "Temporal's release": { pack: () => tarHolding('temporal', '-czf'), fetch: fetchFromRelease },
};

function serve(archive, sent = archive) {
  const checksums = `${'0'.repeat(64)}  other.zip\n${sha256(archive)}  ${releaseArchiveName()}\n`;
  return startTarget(({ url }, response) => response.end(url === '/checksums.txt' ? checksums : sent));
}

describe.for(Object.keys(SOURCES))('from %s', (name) => {
  const { pack, fetch } = SOURCES[name];

  test('the binary is taken, ready to run', async () => {
    const archive = pack();
    await using server = await serve(archive);
    const binary = await fetch(folder(), server.url, archive);
    expect(readFileSync(binary, 'utf8')).toBe('the binary');
    expect(statSync(binary).mode & 0o100).toBe(0o100);
  });

  test('a download with the wrong checksum is not unpacked', async () => {
    const archive = pack();
    await using server = await serve(archive, Buffer.concat([archive, Buffer.from([0])]));
    const into = folder();
    await expect(fetch(into, server.url, archive)).rejects.toThrow('wrong checksum');
    expect(readdirSync(into)).toEqual([]);
  });

  test('a refusal is reported with its status', async () => {
    await using server = await startTarget((_, response) => response.writeHead(403).end());
    await expect(fetch(folder(), server.url, '')).rejects.toThrow('the server answered 403');
  });
});
