import { signatureOf } from '@/expression/functions/builtin';
import { FUNCTION_GROUPS } from '@/expression/functions/catalog';
import type { Token } from '@/expression/syntax/lexer';
import { isObject, type Json } from '@/lib/json';
import { abbreviate, type Environment, isPlainName, nodeRoot, sampleOf, spell } from './environment';
import { blockAt, type Form, piecesOf } from './reading';

export interface Suggestion {
  label: string;
  type: 'field' | 'node' | 'name' | 'function';
  /** What to write, if that is not the label. */
  text?: string;
  /** It is written in brackets, so the dot before it goes. */
  replacesDot?: boolean;
  detail: string;
  info?: string | undefined;
}

export interface Suggestions {
  from: number;
  options: Suggestion[];
}

const MAX_KEYS = 500;
const BUILTINS = Object.values(FUNCTION_GROUPS).flat();

function functions(asPipes: boolean): Suggestion[] {
  return BUILTINS.flatMap((builtin) =>
    builtin.names
      .filter((name) => asPipes || !name.includes('.'))
      .map((name): Suggestion => {
        const detail = signatureOf(builtin, '');
        const text = asPipes ? name : `${name}(${builtin.maxArguments === 0 ? ')' : ''}`;
        return { label: name, type: 'function', text, detail, info: builtin.summary.replaceAll('`', '') };
      }),
  );
}

function keysOf(value: Json | undefined): [string, string][] {
  if (!isObject(value)) return [];
  return Object.keys(value)
    .slice(0, MAX_KEYS)
    .map((key) => [key, abbreviate(value[key], 1)]);
}

function members(value: Json | undefined, { meanings }: Environment): Suggestion[] {
  if (Array.isArray(value))
    return [{ label: '[0]', type: 'field', replacesDot: true, detail: abbreviate(value[0], 1) }];
  return keysOf(value).map(([label, detail]): Suggestion => {
    const field = { label, type: 'field', detail, info: meanings?.get(label) } as const;
    return isPlainName(label) ? field : { ...field, text: spell('', [label]), replacesDot: true };
  });
}

function roots(env: Environment): Suggestion[] {
  const { upstream, contextNames } = env.surroundings;
  // Spelled in full, as a bare name would mean a node if one were later given that id.
  const fields = keysOf(env.input).map(
    ([label, detail]): Suggestion => ({
      label,
      type: 'field',
      detail,
      info: env.meanings?.get(label),
      text: spell('$input', [label]),
    }),
  );
  const nodes = [...upstream].map(
    ([label, id]): Suggestion => ({ label, type: 'node', detail: 'node', text: nodeRoot(id) }),
  );
  const names = ['$input', ...contextNames, 'variables'].map(
    (label): Suggestion => ({ label, type: 'name', detail: abbreviate(sampleOf(`{{ ${label} }}`, env), 1) }),
  );
  return [...fields, ...nodes, ...names, ...functions(false)];
}

/** The value of the path that the tokens end with. `#` is an item of the last list named before it. */
function valueBefore(source: string, tokens: Token[], env: Environment): Json | undefined {
  const paths = piecesOf(tokens).filter(({ role }) => role === 'reference');
  if (paths.at(-1)?.end !== tokens.at(-1)?.end) return undefined;
  const [path = '', ...earlier] = paths.map(({ start, end }) => source.slice(start, end)).reverse();
  const read = (expression: string): Json | undefined => sampleOf(`{{ ${expression} }}`, env);
  if (!/^#(?!\w)/.test(path)) return read(path);
  const list = earlier.find((each) => Array.isArray(read(each)));
  return list && read(`${list}[0]${path.slice(1)}`);
}

/** What may be written at that place. Undefined outside a block and inside quoted text. */
export function suggestAt(
  source: string,
  position: number,
  form: Form,
  env: Environment,
): Suggestions | undefined {
  const before = source.slice(0, position);
  const block = blockAt(before, form, position);
  if (!block) return undefined;
  const nodeName = /(?:\$node\[|\binput\[|\boutput\()["']([^"']*)$/.exec(before)?.[1];
  if (nodeName !== undefined) {
    const names = [...env.surroundings.upstream.keys()];
    const options = names.map((label): Suggestion => ({ label, type: 'node', detail: 'node' }));
    return { from: position - nodeName.length, options };
  }
  const last = block.tokens.at(-1);
  if (/["']/.test(before.slice(last?.end ?? block.start))) return undefined;
  const pipe = /(?<!\|)\|\s*([\w.]*)$/.exec(before)?.[1];
  if (pipe !== undefined) return { from: position - pipe.length, options: functions(true) };

  const isInWord = last?.kind === 'word' && last.end === position;
  const from = isInWord ? last.start : position;
  const earlier = isInWord ? block.tokens.slice(0, -1) : block.tokens;
  const previous = earlier.at(-1);
  if (previous?.text === '.' || previous?.text === '?.')
    return { from, options: members(valueBefore(source, earlier.slice(0, -1), env), env) };
  const wantsValue = !previous || /^(if|in|and|or|not|[^\p{L}\p{N}$#_"')\]}]+)$/u.test(previous.text);
  return wantsValue ? { from, options: roots(env) } : undefined;
}
