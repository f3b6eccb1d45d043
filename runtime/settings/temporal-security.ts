import { createPrivateKey } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { readCertificate, readKeyPair } from '@/device-bridge/core/pem';
import { decodeText } from '@/formats/decode-text';
import { codeOf, messageOf, Refusal } from '@/model/errors';
import type { TemporalServer } from '@/workflows/server';

// The names are those of Temporal's own CLI and SDKs, so one environment serves them all.
const AUTHORITY = 'TEMPORAL_TLS_SERVER_CA_CERT';
const CERTIFICATE = 'TEMPORAL_TLS_CLIENT_CERT';
const KEY = 'TEMPORAL_TLS_CLIENT_KEY';
const TLS_SETTINGS = [
  'TEMPORAL_TLS_SERVER_NAME',
  ...[AUTHORITY, CERTIFICATE, KEY].flatMap((stem) => [`${stem}_PATH`, `${stem}_DATA`]),
];

type Tls = Exclude<TemporalServer['tls'], false>;

function refuse(message: string): never {
  throw new Refusal('BAD_INPUT', message);
}

/** From the file that `…_PATH` names, or from `…_DATA` itself. */
function readPem(env: NodeJS.Dict<string>, stem: string): { name: string; text: string } | undefined {
  const [path, data] = [env[`${stem}_PATH`], env[`${stem}_DATA`]];
  if (path && data) refuse(`Set ${stem}_PATH or ${stem}_DATA, not both.`);
  // A file of settings has one line for each, so its line breaks are often written out.
  if (data) return { name: `${stem}_DATA`, text: data.replace(/\\[rn]/g, '\n') };
  if (!path) return undefined;
  const name = `${stem}_PATH`;
  // The error below repeats the value, which must not put a key in the log.
  if (path.includes('-----')) refuse(`${name} must name a file; the PEM itself goes in ${stem}_DATA.`);
  try {
    return { name, text: decodeText(readFileSync(path), name) };
  } catch (error) {
    if (error instanceof Refusal) refuse(`${name} names ${path}, which is not in PEM.`);
    return refuse(`${name} names ${path}, which cannot be read (${codeOf(error)}).`);
  }
}

function orRefuse<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    return refuse(messageOf(error));
  }
}

function readAuthority(env: NodeJS.Dict<string>): Tls['serverRootCACertificate'] {
  const given = readPem(env, AUTHORITY);
  return (
    given && Buffer.from(orRefuse(() => readCertificate(given.text, `certificate of ${given.name}`)).pem)
  );
}

function readClientPair(env: NodeJS.Dict<string>): Tls['clientCertPair'] {
  const [certificate, key] = [readPem(env, CERTIFICATE), readPem(env, KEY)];
  if (!certificate) return key && refuse(`${key.name} needs its certificate; set ${CERTIFICATE}_PATH.`);
  if (!key) refuse(`${certificate.name} needs its key; set ${KEY}_PATH.`);
  const pair = orRefuse(() => readKeyPair(certificate.text, key.text, `certificate of ${certificate.name}`));
  // Many tools put both in one file.
  return {
    crt: Buffer.from(pair.pem.match(/-+BEGIN CERTIFICATE[\s\S]*?END CERTIFICATE-+\n/g)?.join('') ?? ''),
    key: Buffer.from(createPrivateKey(pair.key).export({ type: 'pkcs8', format: 'pem' })),
  };
}

function readApiKey({ TEMPORAL_API_KEY: text }: NodeJS.Dict<string>): string | undefined {
  const key = text?.trim();
  if (key && !/^[!-~]+$/.test(key))
    refuse('TEMPORAL_API_KEY must be the key alone, with no "Bearer", spaces or line breaks.');
  return key || undefined;
}

function readSwitch({ TEMPORAL_TLS: text }: NodeJS.Dict<string>): boolean | undefined {
  if (!text) return undefined;
  if (!/^(true|false|1|0)$/i.test(text)) refuse('TEMPORAL_TLS must be true or false.');
  return /^(true|1)$/i.test(text);
}

/** A key or any setting of TLS turns TLS on, so that a key goes in the clear only when the operator says so. */
export function readTemporalSecurity(env: NodeJS.Dict<string>): Pick<TemporalServer, 'tls' | 'apiKey'> {
  const apiKey = readApiKey(env);
  const tlsSetting = TLS_SETTINGS.find((name) => env[name]);
  const usesTls = readSwitch(env) ?? Boolean(apiKey || tlsSetting);
  if (tlsSetting && !usesTls) refuse(`${tlsSetting} is set, but TEMPORAL_TLS is false; unset one of them.`);
  if (!env.TEMPORAL_ADDRESS && (apiKey || usesTls)) {
    const given = tlsSetting ?? (apiKey ? 'TEMPORAL_API_KEY' : 'TEMPORAL_TLS');
    refuse(`${given} is for a Temporal of your own; set TEMPORAL_ADDRESS too, or unset it.`);
  }
  if (!usesTls) return { tls: false, apiKey };
  const tls = {
    serverNameOverride: env.TEMPORAL_TLS_SERVER_NAME || undefined,
    serverRootCACertificate: readAuthority(env),
    clientCertPair: readClientPair(env),
  };
  return { tls, apiKey };
}
