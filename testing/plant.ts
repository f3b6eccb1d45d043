import { expect } from 'vitest';
import { Bridge } from '@/device-bridge/core/bridge';
import { DRIVERS } from '@/device-bridge/drivers/built-in';
import { withOwnIdentity } from '@/domain/floor/devices/own-identity';
import { withDefaults } from '@/domain/floor/devices/settings-check';
import { guardedDialer } from '@/domain/resources/outbound/dialer';
import { readAllowances } from '@/domain/resources/outbound/policy';
import { readNumber } from '@/lib/long-number';
import { mayHaveActed } from '@/model/devices/messages';
import { deviceApi } from './dock-door';

const identities = new Map();

/** One device on a real bridge with the real guard, and no platform behind it. */
export async function drive(
  definition,
  port,
  given = {},
  { host = '127.0.0.1', allowed = '127.0.0.1', ...options } = {},
) {
  const deviceId = crypto.randomUUID();
  // Making a certificate takes a while, and a client id must not be shared.
  const identity =
    identities.get(definition) ?? (await withOwnIdentity({ id: deviceId, definition: definition.name }, {}));
  if (identity.clientCertificate) identities.set(definition, identity);
  const guard = guardedDialer({ allowed: readAllowances(allowed), reserved: [], ownAddresses: [] });
  let assignment = {
    deviceId,
    driver: definition.driver,
    address: { host, port },
    settings: withDefaults(definition.settingsSchema, { ...identity, ...given }),
    watches: options.watches,
  };
  const device = {
    settings: assignment.settings,
    events: [],
    dialled: [],
    memory: options.memory ?? {},
    status: undefined,
    change(changes) {
      assignment = { ...assignment, ...changes, settings: { ...assignment.settings, ...changes.settings } };
      bridge.assign([assignment]);
    },
    /** Gives the result, or rejects with the error. */
    async ask(action, parameters = {}) {
      const reply = await bridge.invoke({ deviceId, action, parameters }, new AbortController().signal);
      if (!reply.success) throw Object.assign(new Error(reply.error), { mayHaveActed: mayHaveActed(reply) });
      return reply.result;
    },
    becomes: (status) => expect.poll(() => device.status).toMatchObject(status),
    says: (pattern) => expect.poll(() => device.status?.message ?? '').toMatch(pattern),
    eventsOf: (processId) => device.events.filter(({ processIds }) => processIds.includes(processId)),
    [Symbol.asyncDispose]: () => bridge.close(),
  };
  const bridge = new Bridge({
    drivers: DRIVERS,
    dialer: {
      ...guard,
      dial: (endpoint, signal) => device.dialled.push(endpoint) && guard.dial(endpoint, signal),
    },
    link: {
      send: ({ payload }) => device.events.push(payload),
      store: async (event) => {
        device.events.push(event.payload);
        await options.store?.(event);
      },
      report: (_id, status) => Object.assign(device, { status }),
      remember: (_id, memory) => Object.assign(device, { memory }),
      recall: () => structuredClone(device.memory),
    },
  });
  bridge.assign([assignment]);
  return device;
}

/** A new organization with one device, once that is online. */
export async function adopt(stack, definition, port, settings) {
  const org = await stack.newOrganization();
  const api = deviceApi(org);
  const name = definition.displayName;
  const address = `127.0.0.1:${port}`;
  const { id } = await api.createDevice({
    name,
    definition: definition.name,
    address,
    settings,
  });
  await expect.poll(async () => (await api.status(id)).online).toBe(true);
  const health = async (process) =>
    (
      await org.graphql(
        'query ($id: ID!) { process(id: $id) { trigger { status lastEventAt lastError { message } } } }',
        { id: process.id },
      )
    ).process.trigger;
  const change = (mutation, process) =>
    org.graphql(
      `mutation ($id: ID!) { ${mutation}(id: $id) ${mutation === 'deleteProcess' ? '' : '{ id }'} }`,
      { id: process.id },
    );
  return { org, api, id, name, health, change };
}

/** What an OPC UA trigger asks of the driver, with short intervals. */
export function watchOn(nodeIds, more = {}) {
  const pace = { samplingIntervalMs: 0, publishingIntervalMs: 50, queueSize: 10, discardOldest: true };
  return { nodeIds, ...pace, deadband: 0, includeInitial: false, ...more };
}

/** One of each type, at the edges, for the variables that the ovens of both OPC UA servers have. */
export const OVEN_VALUES = {
  Temperature: 23.1,
  Setpoint: -32_768,
  Running: true,
  Recipe: 'Brötchen',
  Serial: readNumber('-9223372036854775807'),
  Total: readNumber('18446744073709551615'),
  Started: '2026-01-15T08:00:00.000Z',
  Blob: '/wA=',
  Levels: [1, -2],
};
