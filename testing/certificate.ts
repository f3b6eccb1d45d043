import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** A certificate for `localhost` alone, which is its own authority. */
export function selfSigned(folder, name = 'server') {
  const [certificateFile, keyFile] = [`${name}.crt`, `${name}.key`].map((file) => join(folder, file));
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=localhost -addext subjectAltName=DNS:localhost';
  execFileSync('openssl', [...request.split(' '), '-out', certificateFile, '-keyout', keyFile], {
    stdio: 'ignore',
  });
  chmodSync(keyFile, 0o644);
  return {
    certificateFile,
    keyFile,
    certificate: readFileSync(certificateFile, 'utf8'),
    key: readFileSync(keyFile, 'utf8'),
  };
}
