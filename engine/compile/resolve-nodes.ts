import { suggest } from '@/lib/nearest';
import type { NodeCatalog, NodeDefinition } from '@/model/node-definition';
import { BODY_PORTS, DEFAULT_PORT, DONE_PORT, ERROR_PORT } from '@/model/ports';
import { checkShape, formatPath, type Problem } from '@/model/problem';
import type { ProcessFile, ProcessNode } from '@/model/process-file';
import type { ResolvedNode } from './graph/compiled';
import { type Policy, policyOf } from './graph/policy';

export function portsOf(definition: NodeDefinition, config: unknown, onError: Policy['onError']): string[] {
  const own = definition.owns
    ? [...BODY_PORTS[definition.owns], DONE_PORT]
    : (definition.ports?.(config) ?? [DEFAULT_PORT]);
  return onError === 'port' && definition.nature !== 'trigger' ? [...own, ERROR_PORT] : own;
}

function mayRepeat(definition: NodeDefinition, config: unknown, { onInterruption }: Policy): boolean {
  if (definition.nature !== 'effect') return true;
  return onInterruption ? onInterruption === 'repeat' : definition.isSafeToRepeat(config);
}

function resolve(node: ProcessNode, file: ProcessFile, catalog: NodeCatalog): ResolvedNode | Problem[] {
  const { id, label, type, disabled = false } = node;
  const definition = catalog.get(type);
  if (!definition) {
    return [
      { node: id, field: 'type', message: `There is no node type "${type}"${suggest(type, catalog.keys())}` },
    ];
  }
  const policy = policyOf(node.settings, file.settings, definition.timeoutSeconds);
  const known = { id, label, definition, disabled, policy };
  const checked = checkShape(definition.config, node.config ?? {});
  if ('value' in checked) {
    const config = checked.value;
    const ports = portsOf(definition, config, policy.onError);
    return { ...known, config, ports, mayRepeat: mayRepeat(definition, config, policy) };
  }
  if (disabled) return { ...known, config: {}, ports: undefined, mayRepeat: true };
  return checked.faults.map(({ path, phrase }) => ({
    node: id,
    field: formatPath(['config', ...path]),
    message: phrase,
  }));
}

function checkTriggers(nodes: ResolvedNode[]): Problem[] {
  const [first, ...others] = nodes.filter(({ definition }) => definition.nature === 'trigger');
  if (!first) return [{ message: 'The process has no trigger; add one, such as trigger.webhook.' }];
  if (first.disabled) return [{ node: first.id, message: 'The trigger cannot be disabled.' }];
  return others.map(({ id }) => ({
    node: id,
    message: `A process has one trigger, and "${first.id}" is already it.`,
  }));
}

/** Gives each node its definition and its validated config. */
export function resolveNodes(
  file: ProcessFile,
  catalog: NodeCatalog,
  problems: Problem[],
): Map<string, ResolvedNode> {
  const nodes = new Map<string, ResolvedNode>();
  const seen = new Set<string>();
  for (const node of file.nodes) {
    const resolved = seen.has(node.id)
      ? [{ node: node.id, message: 'Two nodes have this id.' }]
      : resolve(node, file, catalog);
    seen.add(node.id);
    if (Array.isArray(resolved)) problems.push(...resolved);
    else nodes.set(node.id, resolved);
  }
  if (problems.length === 0) problems.push(...checkTriggers([...nodes.values()]));
  return nodes;
}
