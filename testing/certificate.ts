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

/** A private authority. What it issues is for one host name, and serves a server or a client. */
export function authority(folder, name) {
  const make = (subject, more) => {
    const [certificateFile, keyFile] = ['crt', 'key'].map((end) => join(folder, `${name}-${subject}.${end}`));
    const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=${subject}`;
    execFileSync('openssl', [...request.split(' '), ...more, '-out', certificateFile, '-keyout', keyFile], {
      stdio: 'ignore',
    });
    return { certificateFile, keyFile };
  };
  const own = make(name, []);
  return {
    certificateFile: own.certificateFile,
    issue: (host) =>
      make(host, [
        ...['-CA', own.certificateFile, '-CAkey', own.keyFile],
        ...['-addext', `subjectAltName=DNS:${host}`, '-addext', 'basicConstraints=critical,CA:FALSE'],
      ]),
  };
}
