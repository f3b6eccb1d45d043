import { z } from 'zod';
import { portsOf } from '@/engine/compile/resolve-nodes';
import type { NodeDefinition } from '@/model/node-definition';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { code, page, table } from './markdown';
import { defaultOf, innermost, kindOf, type Schema } from './schema-words';

function meaningOf(schema: Schema): string {
  return (z.globalRegistry.get(schema) ?? z.globalRegistry.get(innermost(schema)))?.description ?? '';
}

function rowsOf(given: Schema, prefix: string): string[][] {
  const schema = innermost(given);
  if (schema instanceof z.ZodArray) return rowsOf(schema.element, prefix.replace(/\.$/, '[].'));
  if (schema instanceof z.ZodUnion) return schema.options.flatMap((option) => rowsOf(option, prefix));
  if (!(schema instanceof z.ZodObject)) return [];
  return Object.entries(schema.shape).flatMap(([name, field]) => [
    [code(prefix + name), kindOf(field), defaultOf(field), meaningOf(field)],
    ...rowsOf(field, `${prefix}${name}.`),
  ]);
}

function section(definition: NodeDefinition): string[] {
  const { type, title, description, output, config, example } = definition;
  const ports = portsOf(definition, config.parse(example), 'stop');
  const rows = rowsOf(config, '');
  return [
    `### ${code(type)}: ${title}`,
    description,
    `**Ports:** ${ports.map(code).join(', ')}. **Output:** ${output}`,
    ...(rows.length > 0
      ? [
          table(['Config', 'Kind', 'Default', 'Meaning'], rows),
          `\`\`\`json\n${JSON.stringify(example)}\n\`\`\``,
        ]
      : []),
  ];
}

export function nodeReference(): string {
  const families = Map.groupBy(NODE_DEFINITIONS.values(), ({ family }) => family);
  return page([
    '# Nodes',
    'A `template` field may hold `{{ }}` blocks, and a `rule` field holds a rule; [Expressions](expressions.md) explains both. ' +
      '[Processes](../guide/processes.md) has the settings that every node shares.',
    ...[...families].flatMap(([family, definitions]) => [`## ${family}`, ...definitions.flatMap(section)]),
  ]);
}
