import { FormData } from 'undici';
import { readCertificate } from '@/device-bridge/core/pem';
import type { Api } from './api';
import type { SmartReaderParameters } from './definition/actions';
import type { Purpose } from './routes';

type Upload = SmartReaderParameters['uploadcertificate'];

const PURPOSES: Record<Upload['kind'], Purpose> = {
  'mqtt-ca': 'taking an MQTT CA certificate',
  'mqtt-client': 'taking an MQTT client certificate',
  'http-client': 'taking an HTTP client certificate',
};

const DER_SEQUENCE = 0x30;

function pfxOf(content: string): Buffer<ArrayBuffer> {
  const bytes = Buffer.from(content, 'base64');
  if (/^[\w+/=\s-]+$/.test(content) && bytes[0] === DER_SEQUENCE) return bytes;
  throw new Error('A client certificate must be a PFX file, in base64.');
}

/** The reader stores whatever it is sent, and fails only when it next connects, so the file is looked at here. */
export async function uploadCertificate(
  api: Api,
  { kind, content, password }: Upload,
  signal: AbortSignal,
): Promise<void> {
  const body = new FormData();
  if (kind === 'mqtt-ca')
    body.set('file', new Blob([readCertificate(content, 'CA certificate').pem]), `${kind}.crt`);
  else {
    body.set('file', new Blob([pfxOf(content)]), `${kind}.pfx`);
    // Without the field, the reader would keep the last file's password.
    body.set('password', password ?? '');
  }
  await api.json(PURPOSES[kind], { body, signal });
}
