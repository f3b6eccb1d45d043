import { afterAll, expect } from 'vitest';
import { ClientPool } from '@/domain/resources/connections/client-pool';
import { openNetwork } from '@/domain/resources/outbound/network';
import { readAllowances } from '@/domain/resources/outbound/policy';
import { readOnly } from '@/nodes/integrations/sql/reading';
import { CONNECTION_TESTERS } from '@/nodes/runners';
import { givenConnection } from '../given-connection';
import { single } from '../graph';
import { runFile, singletons } from '../memory';

export const AWKWARD = `O'Brien"; --`;

/** Runs SQL nodes on one connection, with a pool as a server has. Call it at the top of a file or a `describe`. */
export function onDatabase(
  type: string,
  fields,
  { allow = '127.0.0.1', reserved = [], wrapNetwork = (network) => network } = {},
) {
  const network = wrapNetwork(openNetwork({ allowed: readAllowances(allow), reserved, ownAddresses: [] }));
  const clients = new ClientPool(network);
  const services = { ...givenConnection(type, fields), network, clients, singletons };
  afterAll(async () => {
    await clients.close();
    await network.close();
  });

  const runGraph = (file, input = {}, options = {}) => runFile(file, input, { services, ...options });
  const run = (node, config, input = {}, options = {}) =>
    runGraph(single(node, { connection: 'It', ...config }), input, options);
  async function output(node, config, input = {}) {
    const result = await run(node, config, input);
    expect(result.error).toBeNull();
    return result.output;
  }
  const access = async (signal = new AbortController().signal) => ({
    connection: await services.connections.open('It'),
    services,
    signal,
  });
  return {
    access,
    runGraph,
    run,
    output,
    rows: async (query, input = {}, parameters = {}) =>
      (await output('sql', { query, parameters }, input)).rows,
    value: async (query, input = {}) => (await output('sql', { query, returns: 'scalar' }, input)).value,
    failure: async (query, input = {}) => (await run('sql', { query }, input)).error,
    read: async (query, parameters = {}, maxRows = 100) =>
      readOnly(await access(), query, parameters, maxRows),
    /** As the Test button, with these fields changed. */
    async test(changes = {}) {
      const connection = await givenConnection(type, { ...fields, ...changes }).connections.open('It');
      return CONNECTION_TESTERS.get(type).test({
        fields: connection.fields,
        network,
        signal: new AbortController().signal,
      });
    },
  };
}
