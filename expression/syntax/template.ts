import { LRUCache } from 'lru-cache';
import { LIMITS } from '@/model/limits';
import { ExpressionError } from './errors';
import { type Token, tokenize } from './lexer';
import { parseTokens } from './parser';
import type { Part, Span, Template } from './tree';

interface OpenIf {
  part: Extract<Part, { kind: 'if' }>;
  body: Part[];
  span: Span;
}

export function keywordOf([first, second]: Token[]): 'if' | 'else if' | 'else' | 'end' | undefined {
  if (first?.kind !== 'word') return undefined;
  if (first.text === 'if') return 'if';
  if (first.text === 'else' && second?.text === 'if') return 'else if';
  // "end" is also a likely field name, so it is a keyword only when it stands alone.
  return second?.kind === 'end' && (first.text === 'else' || first.text === 'end') ? first.text : undefined;
}

function parseParts(source: string): Part[] {
  const top: Part[] = [];
  const open: OpenIf[] = [];
  const add = (part: Part): unknown => (open.at(-1)?.body ?? top).push(part);

  for (let at = 0; at < source.length; ) {
    const start = source.indexOf('{{', at);
    if (start !== at) add({ kind: 'text', text: source.slice(at, start === -1 ? undefined : start) });
    if (start === -1) break;

    const tokens = tokenize(source, start + 2, 'block');
    at = tokens.at(-1)?.end ?? source.length;
    const span = { start, end: at };
    const keyword = keywordOf(tokens);
    const innermost = open.at(-1);

    if (keyword === undefined) {
      add({ kind: 'block', expression: parseTokens(source, tokens) });
    } else if (keyword === 'if') {
      if (open.length >= LIMITS.expressionDepth) {
        throw new ExpressionError(`Blocks nest deeper than ${LIMITS.expressionDepth} levels.`, source, span);
      }
      const branch = { test: parseTokens(source, tokens.slice(1)), body: [] };
      const part: Part = { kind: 'if', branches: [branch], otherwise: [] };
      add(part);
      open.push({ part, body: branch.body, span });
    } else if (!innermost || (keyword !== 'end' && innermost.body === innermost.part.otherwise)) {
      throw new ExpressionError(`This "${keyword}" belongs to no "if".`, source, span);
    } else if (keyword === 'end') {
      open.pop();
    } else if (keyword === 'else') {
      innermost.body = innermost.part.otherwise;
    } else {
      innermost.body = [];
      innermost.part.branches.push({ test: parseTokens(source, tokens.slice(2)), body: innermost.body });
    }
  }
  const unclosed = open.at(-1);
  if (unclosed) throw new ExpressionError('This "if" has no "{{ end }}".', source, unclosed.span);
  return top;
}

function parse(source: string): Template {
  const parts = parseParts(source);
  const [only, ...others] = parts.filter((part) => part.kind !== 'text' || part.text.trim() !== '');
  return { source, parts, lone: only?.kind === 'block' && others.length === 0 ? only.expression : undefined };
}

function parseBare(source: string): Template {
  const expression = parseTokens(source, tokenize(source, 0, 'bare'));
  return { source, parts: [{ kind: 'block', expression }], lone: expression };
}

const CACHED_CHARACTERS = 2_000_000;

function cached(parser: (source: string) => Template): (source: string) => Template {
  const cache = new LRUCache<string, Template>({
    maxSize: CACHED_CHARACTERS,
    sizeCalculation: ({ source }) => source.length + 50,
    memoMethod: parser,
  });
  return (source) => cache.memo(source);
}

export const parseTemplate = cached(parse);

const parseBareExpression = cached(parseBare);

/** A rule given as text may leave out the braces. */
export function parseCondition(source: string): Template {
  return source.trimStart().startsWith('{{') ? parseTemplate(source) : parseBareExpression(source);
}
