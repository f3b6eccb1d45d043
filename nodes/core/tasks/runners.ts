import { isObject, type Json } from '@/lib/json';
import { defineRunner, type NodeRunner } from '@/model/node-runner';
import { inField } from '@/nodes/kit/in-field';
import { onServer } from '@/nodes/kit/on-server';
import { defineSender } from '@/nodes/kit/sender';
import { toTimeoutMs } from '@/nodes/kit/timeout';
import { taskAwaitNode } from './await';
import { taskCreateNode } from './create';

const createRunner = defineSender(taskCreateNode, {
  request({ config, evaluate }) {
    const text = (field: 'point' | 'name' | 'key'): string =>
      inField(field, () => evaluate.text(config[field] ?? ''));
    const value = (field: 'products' | 'epcs' | 'documents'): Json =>
      inField(field, () => evaluate.value(config[field] ?? null));
    const [products, epcs, documents] = [value('products'), value('epcs'), value('documents')];
    const own =
      products === null && epcs === null
        ? []
        : [{ products: isObject(products) ? [products] : products, epcs }];
    return {
      point: text('point'),
      name: text('name'),
      autoComplete: config.autoComplete,
      documents: [...own, ...[documents ?? []].flat()],
      key: text('key') || undefined,
    };
  },
  async send(order, { services, stepKey }) {
    const createTask = onServer(services.createTask, 'A task');
    let output = await createTask({ ...order, key: order.key ?? stepKey });
    // A subprocess that is called anew keeps its keys, but the task of its earlier run may have been cancelled since.
    while (!order.key && output.status === 'cancelled')
      output = await createTask({ ...order, key: `after ${output.id}` });
    return { output };
  },
});

const awaitRunner = defineRunner(
  taskAwaitNode,
  async ({ config, evaluate, services, step }) => {
    const end = await onServer(services.run, 'A task').awaitTask({
      step,
      taskId: inField('task', () => evaluate.text(config.task)),
      timeoutMs: inField('timeoutSeconds', () => toTimeoutMs(evaluate.value(config.timeoutSeconds))),
      leaveOpen: config.leaveOpen,
    });
    return 'lookAgainAt' in end ? end : { output: end.report, port: end.outcome };
  },
  { abandon: async ({ services, step }) => services.run?.stopAwaitingTask(step) },
);

export const taskRunners: NodeRunner[] = [createRunner, awaitRunner];
