import { toText } from '@/expression/values/values';
import { isListOrObject, isObject, type Json } from '@/lib/json';
import type { Evaluator } from '@/model/evaluator';
import { inField } from '@/nodes/kit/in-field';
import { plainTextOf } from '../reading/plain-text';
import type { SendOptions } from './fields';

export interface Body {
  text: string;
  html: string | undefined;
}

/** Where nodes that write prose put it. */
const PROSE_FIELDS = ['body', 'text', 'output'];

function outlined(value: Json, indent = ''): string[] {
  if (!isListOrObject(value)) return [indent + toText(value)];
  const entries: [string, Json][] = Array.isArray(value)
    ? value.map((item) => ['-', item])
    : Object.entries(value).flatMap(([name, item]) => (name === '_metadata' ? [] : [[`${name}:`, item]]));
  return entries.flatMap(([label, item]) =>
    isListOrObject(item)
      ? [indent + label, ...outlined(item, `${indent}  `)]
      : `${indent}${label} ${toText(item)}`,
  );
}

function proseOf(output: Json): string {
  const prose =
    isObject(output) && PROSE_FIELDS.map((name) => output[name]).find((text) => typeof text === 'string');
  return typeof prose === 'string' ? prose : outlined(output).join('\n');
}

function asParagraph(text: string): string {
  return `<p style="white-space: pre-wrap">${text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`)}</p>`;
}

export async function bodyOf(
  evaluate: Evaluator,
  { body = '', htmlBody, bodySourceNodes }: SendOptions,
): Promise<Body> {
  const html = htmlBody ? inField('htmlBody', () => evaluate.text(htmlBody, 'html')) : undefined;
  const own = inField('body', () => evaluate.text(body)) || (html ? await plainTextOf(html) : '');
  const added = bodySourceNodes
    .map((source, index) => inField('bodySourceNodes', () => proseOf(evaluate.value(source)), index))
    .filter(Boolean);
  return {
    text: [own, ...added].filter(Boolean).join('\n\n'),
    html: html?.replace(/<\/body>|$/i, (end) => added.map(asParagraph).join('') + end),
  };
}
