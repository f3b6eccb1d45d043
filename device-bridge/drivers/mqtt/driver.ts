import { isUtf8 } from 'node:buffer';
import { readSettings } from '@/device-bridge/core/definition/settings';
import type { DeviceDriver, DriverContext } from '@/device-bridge/core/driver';
import { readAuthority, readKeyPair } from '@/device-bridge/core/pem';
import { fitting, toBytes } from '@/device-bridge/core/plain-values';
import { unlessAborted, untilAborted } from '@/lib/abort';
import { describe, type JsonObject } from '@/lib/json';
import { messageOf } from '@/model/errors';
import { connectMqtt, type MqttConnection, type MqttOptions } from './connect';
import {
  MQTT_PAYLOAD_BYTES,
  type MqttMessage,
  type MqttSettings,
  type MqttWatch,
  mqttPublication,
  mqttSettings,
} from './definition/mqtt-broker';
import { topicFault } from './definition/topics';
import { createInFlight, Deliveries, MAX_IN_FLIGHT } from './deliveries';
import type { Publication } from './inbound';
import { Subscriptions } from './subscriptions';

const TOO_LARGE = `over the limit of ${MQTT_PAYLOAD_BYTES / 1024} kB`;
// A broker keeps back a larger one without a word, so this is well above the limit of which users are told.
const MAX_PACKET_BYTES = 16 * 1024 * 1024;
// Room for a packet's own fields, besides its topic and payload.
const HEADER_BYTES = 12;

function tlsOf({
  tlsCaCertificate,
  tlsClientCertificate: cert,
  tlsClientKey,
}: MqttSettings): MqttOptions['tls'] {
  const own = cert.trim() ? readKeyPair(cert, tlsClientKey, 'client certificate') : undefined;
  return { ca: readAuthority(tlsCaCertificate), cert: own?.pem, key: own?.key };
}

function optionsOf(given: JsonObject): Omit<MqttOptions, 'receiver'> {
  const settings = readSettings(mqttSettings, given);
  const { username, password, clientId, sessionHours } = settings;
  const isVersion5 = settings.protocol === '5';
  if (password && !username) throw new Error('A password needs a user name.');
  return {
    tls: settings.useTls ? tlsOf(settings) : undefined,
    client: {
      clientId,
      ...(username && { username }),
      ...(password && { password }),
      protocolVersion: isVersion5 ? 5 : 4,
      keepalive: settings.keepaliveSeconds,
      clean: sessionHours === 0,
      ...(isVersion5 && {
        properties: {
          sessionExpiryInterval: sessionHours * 3_600,
          maximumPacketSize: MAX_PACKET_BYTES,
          // Unless told, a broker may wait after 20 messages, and only so many could share a commit.
          receiveMaximum: MAX_IN_FLIGHT,
        },
      }),
    },
  };
}

function passOn(
  { emit, store, warn }: DriverContext,
  deliveries: Deliveries,
  publication: Publication,
  processIds: string[],
): Promise<void> | void {
  const { topic, payload, qos, retain } = publication;
  if (processIds.length === 0) return;
  if (payload.length > MQTT_PAYLOAD_BYTES) {
    warn(`A message on ${describe(topic)} was dropped, as it is ${TOO_LARGE}.`);
    return;
  }
  const isText =
    isUtf8(payload) && !payload.some((byte) => byte < 0x20 && ![0x09, 0x0a, 0x0d].includes(byte));
  const message: MqttMessage = {
    topic,
    payload: payload.toString(isText ? 'utf8' : 'base64'),
    encoding: isText ? 'text' : 'base64',
    qos,
    retained: retain,
    processIds,
  };
  if (qos === 0) return emit('message', message);
  return deliveries.take(publication, (id) => store('message', message, id));
}

/** What a broker has said that it cannot take is never sent, since it would answer by disconnecting. */
async function publish(
  { client, greeting, ended }: MqttConnection,
  parameters: JsonObject,
): Promise<JsonObject> {
  const { topic, payload, encoding, qos, retain } = mqttPublication.parse(parameters);
  const { maximumQoS = 2, retainAvailable = true, maximumPacketSize = Infinity } = greeting.properties ?? {};
  const fault = topicFault(topic);
  if (fault) throw new Error(`The topic ${fault}.`);
  const bytes = encoding === 'text' ? Buffer.from(payload) : fitting('The payload', () => toBytes(payload));
  if (bytes.length > MQTT_PAYLOAD_BYTES) throw new Error(`The payload is ${TOO_LARGE}.`);
  if (bytes.length + Buffer.byteLength(topic) + HEADER_BYTES > maximumPacketSize)
    throw new Error(`The broker takes messages of at most ${maximumPacketSize} bytes.`);
  if (qos > maximumQoS) throw new Error(`The broker takes a QoS of at most ${maximumQoS}.`);
  if (retain && !retainAvailable) throw new Error('The broker does not retain messages.');

  await unlessAborted(client.publishAsync(topic, bytes, { qos, retain }), ended).catch((error: unknown) => {
    ended.throwIfAborted();
    throw new Error(`The broker refused the message: ${messageOf(error).replace('Publish error: ', '')}.`);
  });
  return { topic, bytes: bytes.length };
}

export const driver: DeviceDriver = {
  async connect(context) {
    const { memory, singletons, settings, watches = {} } = context;
    const { tls, client } = optionsOf(settings);
    const deliveries = new Deliveries(memory, singletons.get(createInFlight));
    const subscriptions = new Subscriptions(memory);
    subscriptions.want(watches as Record<string, MqttWatch>);
    const connection = await connectMqtt(context, {
      tls,
      client,
      receiver: {
        onSession: (isResumed) => deliveries.beginSession(isResumed),
        onMessage: (message) => passOn(context, deliveries, message, subscriptions.watchersOf(message)),
        onFreed: (packetId) => deliveries.free(packetId),
      },
    });

    const { ended, greeting, close } = connection;
    const outdated = Promise.withResolvers<Error>();
    return {
      facts: {
        mqttVersion: settings.protocol ?? null,
        tls: Boolean(tls),
        sessionResumed: greeting.sessionPresent,
      },
      lost: Promise.race([untilAborted(ended), outdated.promise]),
      close,
      invoke: (_action, parameters) => publish(connection, parameters),
      watch(wanted) {
        subscriptions.want(wanted as Record<string, MqttWatch>);
        return subscriptions.sync(connection);
      },
      async configure(next) {
        optionsOf(next);
        setImmediate(() => outdated.resolve(new Error('Connecting again, with the new settings.')));
      },
    };
  },
};
