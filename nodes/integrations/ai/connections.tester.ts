import { defineConnectionChoices } from '@/model/choices';
import { type ConnectionTester, defineTester } from '@/model/connection-type';
import { MODEL_CONNECTIONS } from './model/connections';
import { listModels } from './model/list-models';

/** Listing the models proves the key, and costs nothing. */
export const modelTesters: ConnectionTester[] = MODEL_CONNECTIONS.map((type) =>
  defineTester(type, async ({ fields, network, signal }) => {
    const { length } = await listModels({ type: type.type, fields }, network, signal);
    return `It offers ${length} ${length === 1 ? 'model' : 'models'}.`;
  }),
);

export const modelChoices = defineConnectionChoices({
  name: 'models',
  permission: 'process:write',
  connectionTypes: MODEL_CONNECTIONS,
  list: ({ connection, services, signal }) => listModels(connection, services.network, signal),
});
