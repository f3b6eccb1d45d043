import type { Json } from '@/lib/json';
import { memoize } from '@/lib/memoize';
import type { ProcessFile } from '@/model/process-file';

const tokenOf = memoize((_value: object): string => `#${Math.random()}`);

/** Stands for a value in a query's key, as the value itself may be megabytes. Values are never changed in place. */
export function identityOf(value: Json | object | undefined): string {
  return typeof value === 'object' && value !== null ? tokenOf(value) : (JSON.stringify(value) ?? '');
}

/** Changes when anything does that bears on what reaches the node. */
export function fingerprintBefore({ nodes, edges, settings }: ProcessFile, id: string): string {
  const others = nodes
    .filter((node) => node.id !== id)
    .map((node) => [node.id, node.type, node.label, node.disabled, node.settings, identityOf(node.config)]);
  return JSON.stringify([id, others, edges, settings]);
}
