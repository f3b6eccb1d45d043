import { onTestFinished } from 'vitest';
import { single } from '../graph';
import { runFile } from '../memory';
import { MODEL_KEY, startModels } from './fake-models';

/** A fake, and a way to run one node of that type against it in memory. `recorded` fills with the calls that are paid for. */
export async function withModel(type, standing = undefined, provider = 'openai', fields = {}) {
  const models = await startModels(standing);
  onTestFinished(() => models[Symbol.asyncDispose]());
  const recorded = [];
  const connection = {
    id: '1',
    revision: 1,
    name: 'Models',
    type: provider,
    secrets: [MODEL_KEY],
    sent: [],
    fields: { ...models.fieldsFor(provider), ...fields },
  };
  const services = {
    connections: { open: async () => connection },
    recordModelCall: async (call) => void recorded.push(call),
  };
  const run = (config, input = 'An order.', { settings = undefined, ...options } = {}) =>
    runFile(single(type, { connection: 'Models', model: 'large', ...config }, settings), input, {
      services,
      ...options,
    });
  return { models, calls: models.calls, recorded, run };
}
