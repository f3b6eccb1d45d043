import { type ConfigTemplate, templatesIn } from '@/engine/compile/config-templates';
import { findSurroundings } from '@/engine/compile/visibility';
import { ExpressionError } from '@/expression/errors';
import { childrenOf, type Expression, expressionsIn, type Span } from '@/expression/syntax';
import { parseCondition, parseTemplate } from '@/expression/template';
import type { Json, JsonObject } from '@/model/json';
import { type FieldPath, formatPath } from '@/model/problem';
import type { ProcessFile, ProcessNode } from '@/model/process-file';
import { definitionOf, isTrigger, outlineOf, validConfigOf } from '../../_graph/outline';

export interface Names {
  id: string;
  label: string | undefined;
}

type Replacement = Span & { text: string };

/** How the names that one node's expressions use are to change. */
interface Renaming {
  /** For a name in `$node["…"]` and its kind. */
  named(name: string): string | undefined;
  /** The whole new text for a bare name. */
  bare(name: string): string | undefined;
}

const WORD = /^[\p{L}_][\p{L}\p{N}_]*$/u;
const RESERVED = [
  'if',
  'else',
  'end',
  'in',
  'and',
  'or',
  'not',
  'true',
  'false',
  'nil',
  'null',
  'input',
  'variables',
];

function textsWithBlocks(value: Json, path: FieldPath): ConfigTemplate[] {
  if (typeof value === 'string')
    return value.includes('{{') ? [{ path, source: value, form: 'template' }] : [];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, part]) =>
    textsWithBlocks(part, [...path, Array.isArray(value) ? Number(key) : key]),
  );
}

function templatesOf(node: ProcessNode): ConfigTemplate[] {
  const schema = definitionOf(node).config;
  const valid = validConfigOf(node);
  if (valid) return templatesIn(schema, valid);
  // The schema's marks cannot be followed through all of an unfinished config.
  const guessed = isTrigger(node) ? [] : textsWithBlocks(node.config ?? {}, []);
  try {
    const all = [...guessed, ...templatesIn(schema, node.config)];
    return [...new Map(all.map((template) => [formatPath(template.path), template])).values()];
  } catch {
    return guessed;
  }
}

function respelled(source: string, { start, end }: Span, name: string): Replacement {
  const before = source.slice(0, start).trimEnd();
  if (!before.endsWith('.')) {
    const text = source[start] === "'" && !/['\\]/.test(name) ? `'${name}'` : JSON.stringify(name);
    return { start, end, text };
  }
  if (WORD.test(name)) return { start, end, text: name };
  return { start: before.length - (before.endsWith('?.') ? 0 : 1), end, text: `[${JSON.stringify(name)}]` };
}

function nodeNameIn(expression: Expression): Expression | undefined {
  if (expression.kind === 'node') return expression.name;
  if (expression.kind !== 'member' || expression.object.kind !== 'member') return undefined;
  const { object, key } = expression.object;
  const isLinks =
    object.kind === 'context' &&
    object.name === '$execution' &&
    key.kind === 'literal' &&
    key.value === 'approvalUrls';
  return isLinks ? expression.key : undefined;
}

function replacementsIn(expression: Expression, source: string, renaming: Renaming): Replacement[] {
  if (expression.kind === 'name') {
    const text = renaming.bare(expression.name);
    return text ? [{ start: expression.start, end: expression.end, text }] : [];
  }
  const inside = childrenOf(expression).flatMap((child) => replacementsIn(child, source, renaming));
  const name = nodeNameIn(expression);
  const renamed = name?.kind === 'literal' && renaming.named(String(name.value));
  return name && renamed ? [...inside, respelled(source, name, renamed)] : inside;
}

function mended({ source, form }: ConfigTemplate, renaming: Renaming): string {
  if (form === 'pattern' || form === 'jsonata') return source;
  try {
    const { parts } = form === 'condition' ? parseCondition(source) : parseTemplate(source);
    return expressionsIn(parts)
      .flatMap((expression) => replacementsIn(expression, source, renaming))
      .sort((a, b) => b.start - a.start)
      .reduce((whole, { start, end, text }) => whole.slice(0, start) + text + whole.slice(end), source);
  } catch (error) {
    if (error instanceof ExpressionError) return source;
    throw error;
  }
}

function withText(value: Json | undefined, [key, ...rest]: FieldPath, text: string): Json {
  if (key === undefined) return text;
  if (Array.isArray(value)) return value.with(Number(key), withText(value[Number(key)], rest, text));
  const object = value as JsonObject | undefined;
  return { ...object, [key]: withText(object?.[String(key)], rest, text) };
}

function mendedNode(node: ProcessNode, renaming: Renaming): ProcessNode {
  let { config } = node;
  for (const template of templatesOf(node)) {
    const text = mended(template, renaming);
    if (text !== template.source) config = withText(config, template.path, text) as JsonObject;
  }
  return config === node.config ? node : { ...node, config };
}

/** Gives nodes new names, by their present ids, so that every edge and expression means what it did. */
export function withNames(file: ProcessFile, names: ReadonlyMap<string, Names>): ProcessFile {
  const { reached, loose } = outlineOf(file);
  const surroundings = [...findSurroundings(reached), ...findSurroundings(loose)];
  const upstreamOf = new Map(surroundings.map(([{ id }, { upstream }]) => [id, upstream]));
  const idOf = (id: string): string => names.get(id)?.id ?? id;
  const formerIds = new Map([...names].map(([former, { id }]) => [id, former]));

  function renamingAt(upstream: ReadonlyMap<string, string> = new Map()): Renaming {
    const isUpstream = (id: string | undefined): boolean => id !== undefined && upstream.get(id) === id;
    return {
      named(name) {
        const meant =
          upstream.get(name) ??
          (file.nodes.find(({ id }) => id === name) ?? file.nodes.find(({ label }) => label === name))?.id;
        const next = meant === undefined ? undefined : names.get(meant);
        const spelled = meant === name ? next?.id : (next?.label ?? next?.id);
        return spelled === name ? undefined : spelled;
      },
      bare(name) {
        // A field of the input would be hidden by an upstream node that takes its name.
        if (!isUpstream(name)) return isUpstream(formerIds.get(name)) ? `$input.${name}` : undefined;
        const id = idOf(name);
        if (id === name) return undefined;
        return WORD.test(id) && !RESERVED.includes(id) ? id : `$node[${JSON.stringify(id)}]`;
      },
    };
  }

  return {
    ...file,
    nodes: file.nodes.map((node) => ({
      ...mendedNode(node, renamingAt(upstreamOf.get(node.id))),
      ...names.get(node.id),
    })),
    edges: file.edges.map((edge) => ({ ...edge, from: idOf(edge.from), to: idOf(edge.to) })),
  };
}
