import { expect } from 'vitest';
import { single } from './graph';
import { startStack } from './stack';

/** Must arrive as it is, and as a value, wherever it is sent. */
export const AWKWARD = 'O\'Brien"; --';

/** An organization that tries connections and nodes as a user would, through the API. Await it at the top of a file. */
export async function connectorHarness() {
  const { platform, newOrganization } = await startStack({ worker: false });
  const org = await newOrganization();
  const run = (type, config, input) => org.runOn('express', single(type, config), input);
  return {
    platform,
    org,
    /** Gives its name. */
    async connect(type, fields) {
      const input = { name: `Connection ${crypto.randomUUID()}`, type, fields, skipTest: true };
      await org.graphql(
        'mutation ($input: CreateConnectionInput!) { createConnection(input: $input) { id } }',
        { input },
      );
      return input.name;
    },
    /** What the Test button says. */
    async tested(type, fields) {
      const mutation =
        'mutation ($type: String, $fields: JSON) { testConnection(type: $type, fields: $fields) { ok message } }';
      const { ok, message } = (await org.graphql(mutation, { type, fields })).testConnection;
      return `${ok ? 'Works' : 'Fails'}: ${message}`;
    },
    async output(type, config, input = {}) {
      const { error, output } = await run(type, config, input);
      expect(error).toBeNull();
      return output;
    },
    failure: async (type, config, input = {}) => (await run(type, config, input)).error?.message,
  };
}
