import { randomBytes } from 'node:crypto';
import { parseDeviceAddress } from '@/device-bridge/core/definition/address';
import type { DriverContext } from '@/device-bridge/core/driver';
import { readAuthority } from '@/device-bridge/core/pem';
import { unlessAborted } from '@/lib/abort';
import type { JsonObject } from '@/lib/json';
import { messageOf } from '@/model/errors';
import { connectMqtt, type MqttConnection } from '../mqtt/connect';
import { filterFault } from '../mqtt/definition/topics';
import type { SmartReaderSettings } from './definition/settings';
import { MAX_EVENT_LENGTH } from './object-splitter';

function topicOf({ mqttTopic }: SmartReaderSettings, { mqttTagEventsTopic, readerName }: JsonObject): string {
  const readers = String(mqttTagEventsTopic ?? '').replaceAll('{{deviceId}}', () => String(readerName));
  const topic = mqttTopic.trim() || readers;
  const fault = filterFault(topic);
  if (fault) throw new Error(`The MQTT topic ${fault}.`);
  return topic;
}

/**
 * Subscribes to the reader's tags. The session is clean, because reads that the broker kept through an outage would
 * pass for new ones. So would a retained message, which the reader publishes by default.
 */
export async function subscribeToTags(
  { dialer, signal }: Pick<DriverContext, 'dialer' | 'signal'>,
  settings: SmartReaderSettings,
  readerSettings: JsonObject,
  onMessage: (payload: Buffer) => void,
): Promise<MqttConnection> {
  const { mqttUsername: username, mqttPassword: password, mqttUseTls, mqttCaCertificate: ca } = settings;
  const address = parseDeviceAddress(settings.mqttAddress, mqttUseTls ? 8883 : 1883);
  if (!address) throw new Error("For tags to come by MQTT, give the broker's address, as host or host:port.");
  if (password && !username) throw new Error("The broker's password needs a user name.");
  const topic = topicOf(settings, readerSettings);
  const isVersion5 = settings.mqttProtocol === '5';

  const connection = await connectMqtt(
    { address, dialer, signal },
    {
      tls: mqttUseTls ? { ca: readAuthority(ca) } : undefined,
      client: {
        clientId: `millrace${randomBytes(7).toString('hex')}`,
        ...(username && { username }),
        ...(password && { password }),
        protocolVersion: isVersion5 ? 5 : 4,
        keepalive: settings.keepaliveSeconds * 2,
        clean: true,
        // A broker keeps back a larger one without a word, so this is well above the limit that users are told of.
        ...(isVersion5 && { properties: { maximumPacketSize: MAX_EVENT_LENGTH * 4 } }),
      },
      receiver: {
        onMessage({ payload, retain }) {
          if (!retain) onMessage(payload);
        },
      },
    },
  );
  const limit = AbortSignal.any([signal, connection.ended]);
  try {
    await unlessAborted(connection.client.subscribeAsync([topic], { qos: 1 }), limit);
    return connection;
  } catch (error) {
    const reason = limit.aborted
      ? limit.reason
      : new Error(`The broker refused the subscription to "${topic}". ${messageOf(error)}.`);
    await connection.close();
    throw reason;
  }
}
