import { type Builtin, signatureOf } from '@/expression/functions/builtin';
import { FUNCTION_GROUPS } from '@/expression/functions/catalog';
import { code, page, table } from './markdown';

function row(builtin: Builtin): string[] {
  const { names, summary, example, varies } = builtin;
  const [name, ...others] = names;
  const also = others.length > 0 ? ` Also ${others.map(code).join(', ')}.` : '';
  return [
    code(signatureOf(builtin, name)),
    summary + also,
    `${code(example[0])} → ${varies ? 'such as ' : ''}${code(JSON.stringify(example[1]))}`,
  ];
}

export function functionReference(): string {
  return page([
    '# Functions',
    'Any function can be called, as in `round(price, 2)`, or be a pipe that takes its first argument from the left, as in ' +
      '`price | round 2`. Names with a dot are pipes only. [Expressions](expressions.md) explains the language.',
    ...Object.entries(FUNCTION_GROUPS).flatMap(([title, builtins]) => [
      `## ${title}`,
      table(['Function', 'Gives', 'Example'], builtins.map(row)),
    ]),
  ]);
}
