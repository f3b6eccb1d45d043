import { startSimulator } from '@/device-bridge/drivers/llrp/simulator/simulator';
import { graph } from './graph';

const CREDENTIALS = 'credentials { url exchange queue routingKeyPrefix }';

export const epcOf = (serial: number) => serial.toString(16).toUpperCase().padStart(24, '0');

/** What the tests of bridges ask of an organization's API client. */
export function deviceApi(org) {
  const one = async (query, variables) => Object.values(await org.graphql(query, variables))[0];
  return {
    createSite: () =>
      one(`mutation ($name: String!) { createSite(name: $name) { id ${CREDENTIALS} } }`, {
        name: crypto.randomUUID(),
      }),
    createDevice: (input) =>
      one(`mutation ($input: CreateDeviceInput!) { createDevice(input: $input) { id ${CREDENTIALS} } }`, {
        input: { name: crypto.randomUUID(), ...input },
      }),
    /** A mutation that takes only an id. */
    change: (mutation, id) => one(`mutation ($id: ID!) { ${mutation}(id: $id) { ${CREDENTIALS} } }`, { id }),
    status: (id) => one('query ($id: ID!) { device(id: $id) { online statusMessage } }', { id }),
    invoke: (id, action, parameters) =>
      one(
        `mutation ($id: ID!, $action: String!, $parameters: JSON) {
          invokeDeviceAction(deviceId: $id, action: $action, parameters: $parameters) { success result error }
        }`,
        { id, action, parameters },
      ),
    configure: (id, settings) =>
      one(
        'mutation ($id: ID!, $settings: JSON!) { updateDeviceSettings(deviceId: $id, settings: $settings) { success applied message } }',
        { id, settings },
      ),
    deadLetters: async (id) =>
      (
        await one('query ($id: ID) { deadLetters(deviceId: $id) { nodes { reason body } } }', { id })
      ).nodes.reverse(),
    /** The inputs of a process's runs, in no order. */
    async inputs({ id }) {
      const query = `query ($id: ID, $after: String) {
        runs(processId: $id, first: 100, after: $after) { nodes { input } pageInfo { hasNextPage endCursor } }
      }`;
      const inputs = [];
      for (let page = { hasNextPage: true, endCursor: null }; page.hasNextPage; ) {
        const { nodes, pageInfo } = await one(query, { id, after: page.endCursor });
        inputs.push(...nodes.map(({ input }) => input));
        page = pageInfo;
      }
      return inputs;
    },
  };
}

/** Each of a device's reads sets its output 1, which is a light. */
export function lightOnRead(device: string, mode = 'express') {
  const light = ['device.action', { device, action: 'setgpio', parameters: { pin: 1, state: true } }];
  return graph({ read: ['trigger.device', { device, event: 'tagread' }], light }, ['read > light'], { mode });
}

/** A simulated reader that reads a tag only when told to, and the device that leads to it. */
export async function addDockDoor(org, { siteId, ...options } = {}) {
  const reader = await startSimulator({ tags: 0, readsPerSecond: 0, ...options });
  const address = `127.0.0.1:${reader.port}`;
  const { id } = await deviceApi(org).createDevice({ definition: 'llrp-reader', address, siteId });
  const sent = [];
  return {
    id,
    reader,
    sent,
    /** A new tag passes, if the reader is reading. */
    pass() {
      const epc = epcOf(sent.length + 1);
      if (reader.sendRead({ epc })) sent.push(epc);
    },
    [Symbol.asyncDispose]: () => reader.close(),
  };
}
