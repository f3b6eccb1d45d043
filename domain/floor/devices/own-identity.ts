import { randomBytes } from 'node:crypto';
import { mqttBroker } from '@/device-bridge/drivers/mqtt/definition/mqtt-broker';
import { opcuaServer } from '@/device-bridge/drivers/opcua/definition/opcua-server';
import type { JsonObject } from '@/lib/json';

const VALID_DAYS = 20 * 365;
// A controller's clock may be behind, and would refuse a certificate from its future.
const BACKDATED_MS = 7 * 24 * 3_600_000;

async function opcuaCertificate(deviceId: string): Promise<JsonObject> {
  const { CertificatePurpose, createSelfSignedCertificate, generatePrivateKey, privateKeyToPEM } =
    await import('node-opcua-crypto');
  const privateKey = await generatePrivateKey(2048);
  const { cert } = await createSelfSignedCertificate({
    privateKey,
    subject: '/CN=Millrace/O=Millrace',
    applicationUri: `urn:millrace:${deviceId}`,
    dns: ['millrace'],
    notBefore: new Date(Date.now() - BACKDATED_MS),
    validity: VALID_DAYS,
    purpose: CertificatePurpose.ForApplication,
  });
  return { clientCertificate: cert, clientKey: (await privateKeyToPEM(privateKey)).privPem };
}

/**
 * Fills in what a server knows a device's client by, where that is empty. As settings, these stay the same on any
 * bridge, can be seen before the first connection, and have their keys encrypted.
 */
export async function withOwnIdentity(
  { id, definition }: { id: string; definition: string },
  settings: JsonObject,
): Promise<JsonObject> {
  const isEmpty = (key: string): boolean => String(settings[key] ?? '').trim() === '';
  // Every broker takes 23 letters and digits.
  if (definition === mqttBroker.name && isEmpty('clientId'))
    return { ...settings, clientId: `millrace${randomBytes(7).toString('hex')}` };
  if (definition === opcuaServer.name && isEmpty('clientCertificate'))
    return { ...settings, ...(await opcuaCertificate(id)) };
  return settings;
}
