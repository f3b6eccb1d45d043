import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, scratchFolder, serverProcess } from '../server-process';
import { pythonWith } from './cache';

async function serveScript(name, requirement, ...args) {
  const bin = await pythonWith(name, [requirement]);
  const port = await freePort();
  return serverProcess(join(bin, 'python'), [join(import.meta.dirname, `${name}.py`), `${port}`, ...args], {
    port,
  });
}

export async function startAsyncua() {
  const folder = scratchFolder('asyncua');
  const server = await serveScript('asyncua-oven', 'asyncua==2.1.0', folder);
  const { fingerprint256 } = new X509Certificate(readFileSync(join(folder, 'certificate.der')));
  return { ...server, fingerprint: fingerprint256 };
}

export const startPymodbus = () => serveScript('pymodbus-meter', 'pymodbus==3.16.1');
