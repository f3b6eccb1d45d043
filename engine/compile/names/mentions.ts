import { ExpressionError } from '@/expression/syntax/errors';
import { parseCondition, parseTemplate } from '@/expression/syntax/template';
import { keysOf } from '@/formats/field-path';
import { isObject, type Json, type JsonObject } from '@/lib/json';
import { type FormHint, formHints } from '@/model/form-hints';
import type { FieldPath } from '@/model/problem';
import {
  fieldOf,
  itemsOf,
  keyingNodes,
  possibleKeyingNodes,
  recordsOf,
  type Shape,
  type ShapeContext,
} from '@/model/shape';
import { type ConfigTemplate, guessTemplatesIn, templatesIn } from '../graph/config-templates';
import { guessedIn, type Mention, meaningOfKey, type Named } from './mention';
import { type PlacedNode, Shapes } from './shapes';
import { type ShapeScope, traceTemplate } from './trace-expression';

interface HintedText {
  path: FieldPath;
  text: string;
  hint: FormHint;
}

/** The texts that are code or field paths. Only hints are followed, as a config may hold a large sample. */
function hintedTextsIn(value: Json | undefined, hint: FormHint | undefined, path: FieldPath): HintedText[] {
  if (!hint || !(hint.fields || hint.code || hint.control === 'field')) return [];
  if (Array.isArray(value))
    return value.flatMap((item, index) => hintedTextsIn(item, hint, [...path, index]));
  if (isObject(value))
    return Object.entries(hint.fields ?? {}).flatMap(([key, inner]) =>
      hintedTextsIn(value[key], inner, [...path, key]),
    );
  // In place of a list of paths there may be one of some options.
  const isOption = typeof path.at(-1) === 'string' && hint.options !== undefined;
  return typeof value === 'string' && !isOption ? [{ path, text: value, hint }] : [];
}

/** What `$input` is in that field. */
function inputAt(node: PlacedNode, path: FieldPath, context: ShapeContext): Shape {
  const { definition, config, isUnfinished } = node;
  const own = isUnfinished ? undefined : definition.inputShapeAt?.(path, config, context);
  const perItem = formHints.get(definition.config)?.fields?.[String(path[0])]?.perItem;
  if (own || !perItem) return own ?? context.input;
  const list = (config as JsonObject)[perItem.of ?? ''];
  return recordsOf(list === undefined ? context.input : context.shapeOf(list));
}

function inFieldPath(text: string, keys: string[], record: Shape, { isWritten }: FormHint): Named[] {
  const named: Named[] = [];
  let holder = record;
  let end = 0;
  // The last key of a path that is written to is a name of the author's choosing.
  for (const name of isWritten ? keys.slice(0, -1) : keys) {
    if (/^(\d+|\[])$/.test(name) && holder.some(({ items }) => items)) {
      holder = itemsOf(holder);
      continue;
    }
    const start = text.indexOf(name, end);
    end = start + name.length;
    const { onlyKeys, ...meaning } = meaningOfKey(recordsOf(holder), name);
    if (name === '[]') continue;
    named.push({
      name,
      start,
      end,
      spelling: 'plain',
      ...meaning,
      ...(onlyKeys && !isWritten && { onlyKeys }),
    });
    holder = fieldOf(recordsOf(holder), name);
  }
  return named;
}

function sentWith(value: Shape): Named[] {
  return [...keyingNodes(value)].map((node) => ({
    name: node,
    node,
    start: 0,
    end: 0,
    spelling: 'plain',
    role: 'sent',
  }));
}

function inTemplate({ source, form }: ConfigTemplate, scope: ShapeScope, isSent: boolean): Named[] {
  if (form === 'pattern') return [];
  if (form === 'jsonata') return guessedIn(source, possibleKeyingNodes(scope.input));
  try {
    const found: Named[] = [];
    const value = traceTemplate(
      form === 'condition' ? parseCondition(source) : parseTemplate(source),
      scope,
      found,
    );
    return isSent ? [...found, ...sentWith(value)] : found;
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    return guessedIn(source, new Set([...scope.upstream.values(), ...possibleKeyingNodes(scope.input)]));
  }
}

function mentionsOf(node: PlacedNode, shapes: Shapes): Mention[] {
  const { definition, isUnfinished } = node;
  const config = node.config as JsonObject;
  const context = shapes.contextOf(node);
  const sends = Boolean(definition.answers || definition.reachesOut || definition.sendsInput);
  const placed = (path: FieldPath, source: string, found: Named[]): Mention[] =>
    found.map((named) => ({ ...named, path, source }));

  const templates = (isUnfinished ? guessTemplatesIn : templatesIn)(definition.config, config);
  const inTemplates = templates.flatMap((template) => {
    const scope = shapes.scopeOf(node, inputAt(node, template.path, context));
    return placed(template.path, template.source, inTemplate(template, scope, sends));
  });
  const inOtherTexts = hintedTextsIn(config, formHints.get(definition.config), []).flatMap(
    ({ path, text, hint }) => {
      const record = inputAt(node, path, context);
      if (hint.code)
        return hint.code.syntax === 'sql'
          ? []
          : placed(path, text, guessedIn(text, possibleKeyingNodes(record)));
      if (text.includes('{{')) return [];
      const isOneKey =
        config.dotNotation === false || recordsOf(record).some(({ fields }) => fields?.has(text));
      return placed(path, text, inFieldPath(text, isOneKey ? [text] : keysOf(text), record, hint));
    },
  );
  const inInput =
    !isUnfinished && definition.sendsInput?.(config) ? placed([], '', sentWith(context.input)) : [];
  return [...inTemplates, ...inOtherTexts, ...inInput];
}

/** Every name in each node's config that asks for a node or a key, by the node's id. `nodes` must be in flow order. */
export function findMentions(nodes: ReadonlyMap<string, PlacedNode>): Map<string, Mention[]> {
  const shapes = new Shapes(nodes);
  return new Map([...nodes].map(([id, node]) => [id, mentionsOf(node, shapes)]));
}
