import type { Json } from '@/lib/json';
import { LIMITS } from '@/model/limits';
import { ExpressionError } from './errors';
import type { Token } from './lexer';
import { type BinaryOperator, childrenOf, type Expression, type Span } from './tree';

const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  [
    ['??'],
    ['||'],
    ['&&'],
    ['==', '!=', '===', '!=='],
    ['<', '<=', '>', '>=', 'in'],
    ['+', '-'],
    ['*', '/', '%'],
  ].flatMap((operators, level) => operators.map((operator): [string, number] => [operator, level])),
);

const FIRST_ARITHMETIC_LEVEL = PRECEDENCE.get('+') ?? 0;

const CONSTANTS: ReadonlyMap<string, Json> = new Map([
  ['true', true],
  ['false', false],
  ['nil', null],
  ['null', null],
]);

const STARTS_ARGUMENT: ReadonlySet<string> = new Set(['(', '[', '{', '-', '!']);

// A chain such as a + b + c deepens the tree without nesting the parser, so it has a bound of its own.
const MAX_CHAIN_LENGTH = 10 * LIMITS.expressionDepth;

class Parser {
  private at = 0;
  private depth = 0;

  constructor(
    private readonly source: string,
    private readonly tokens: Token[],
  ) {}

  whole(): Expression {
    const expression = this.pipeline();
    if (this.next.kind !== 'end') throw this.expected('an operator');
    for (let level = [expression], height = 0; level.length > 0; level = level.flatMap(childrenOf)) {
      if (++height > MAX_CHAIN_LENGTH)
        throw this.fault(`More than ${MAX_CHAIN_LENGTH} operations are chained.`, expression);
    }
    return expression;
  }

  private get next(): Token {
    return this.tokens[Math.min(this.at, this.tokens.length - 1)] as Token;
  }

  private take(): Token {
    const token = this.next;
    this.at += 1;
    return token;
  }

  private sees(symbol: string): boolean {
    return this.next.kind === 'symbol' && this.next.text === symbol;
  }

  private skips(symbol: string): boolean {
    const seen = this.sees(symbol);
    if (seen) this.at += 1;
    return seen;
  }

  private needs(symbol: string): void {
    if (!this.skips(symbol)) throw this.expected(`"${symbol}"`);
  }

  private word(what: string): Token {
    if (this.next.kind !== 'word') throw this.expected(what);
    return this.take();
  }

  private since({ start }: Span): Span {
    return { start, end: this.tokens[this.at - 1]?.end ?? start };
  }

  private fault(reason: string, span: Span): ExpressionError {
    return new ExpressionError(reason, this.source, span);
  }

  private expected(what: string): ExpressionError {
    const { kind, text, start } = this.next;
    const found = kind === 'end' ? 'the expression ends' : `found ${kind === 'literal' ? text : `"${text}"`}`;
    return this.fault(`Expected ${what}, but ${found}.`, { start, end: start });
  }

  private nested(parse: () => Expression): Expression {
    if (++this.depth > LIMITS.expressionDepth) {
      throw this.fault(`The expression nests deeper than ${LIMITS.expressionDepth} levels.`, this.next);
    }
    const expression = parse();
    this.depth -= 1;
    return expression;
  }

  private pipeline(): Expression {
    let value = this.conditional();
    while (this.skips('|')) {
      const first = this.word('the name of a pipe');
      const name = this.skips('.') ? `${first.text}.${this.word('the name of a pipe').text}` : first.text;
      const nameSpan = this.since(first);
      const args = [value, ...this.pipeArguments(nameSpan)];
      value = { kind: 'call', name, nameSpan, args, ...this.since(value) };
      if (this.seesTestOfPipe()) value = this.conditional(value);
    }
    return value;
  }

  /** `list | array.size > 0` tests the pipe's result. Arithmetic there could as well belong to its argument. */
  private seesTestOfPipe(): boolean {
    return (
      this.sees('?') || (PRECEDENCE.get(this.next.text) ?? FIRST_ARITHMETIC_LEVEL) < FIRST_ARITHMETIC_LEVEL
    );
  }

  private seesArgument(): boolean {
    const { kind, text } = this.next;
    return kind === 'literal' || (kind === 'word' && text !== 'in') || STARTS_ARGUMENT.has(text);
  }

  private pipeArguments(name: Span): Expression[] {
    if (this.next.start === name.end && this.skips('('))
      return this.commaSeparated(')', () => this.nested(() => this.pipeline()));
    const args: Expression[] = [];
    while (this.seesArgument()) {
      args.push(this.nested(() => this.unary()));
    }
    return args;
  }

  private conditional(first?: Expression): Expression {
    return this.nested(() => {
      const test = this.binary(0, first);
      if (!this.skips('?')) return test;
      const whenTrue = this.conditional();
      this.needs(':');
      return { kind: 'conditional', test, whenTrue, whenFalse: this.conditional(), ...this.since(test) };
    });
  }

  private binary(lowestLevel: number, first?: Expression): Expression {
    let left = first ?? this.unary();
    for (;;) {
      const level = PRECEDENCE.get(this.next.text);
      if (level === undefined || level < lowestLevel) return left;
      // "===" and "!==" are spellings of "==" and "!=".
      const operator = this.take().text.slice(0, 2) as BinaryOperator;
      left = { kind: 'binary', operator, left, right: this.binary(level + 1), ...this.since(left) };
    }
  }

  private unary(): Expression {
    const first = this.next;
    for (const operator of ['!', '-', '+'] as const) {
      if (this.skips(operator)) {
        return { kind: 'unary', operator, operand: this.nested(() => this.unary()), ...this.since(first) };
      }
    }
    const left = this.members(this.primary());
    if (!this.skips('**')) return left;
    return {
      kind: 'binary',
      operator: '**',
      left,
      right: this.nested(() => this.unary()),
      ...this.since(left),
    };
  }

  private members(first: Expression): Expression {
    let object = first;
    while (this.seesKey() || this.sees('?.')) {
      const optional = this.skips('?.');
      const key = optional && !this.sees('[') ? this.fieldName() : this.key();
      object = { kind: 'member', object, key, optional, ...this.since(object) };
    }
    if (this.sees('(') && object.kind === 'member' && this.next.start === object.end) {
      throw this.fault('Values have no methods; call a function instead, as in upper(name).', object);
    }
    return object;
  }

  private seesKey(): boolean {
    return this.sees('.') || this.sees('[');
  }

  private key(): Expression {
    if (this.skips('.')) return this.fieldName();
    this.needs('[');
    const key = this.pipeline();
    this.needs(']');
    return key;
  }

  private fieldName(): Expression {
    const { text, start, end } = this.word('the name of a field');
    return { kind: 'literal', value: text, start, end };
  }

  private primary(): Expression {
    const token = this.next;
    if (token.kind === 'word') return this.named(this.take());
    if (token.kind === 'literal') return { kind: 'literal', value: token.value, ...this.since(this.take()) };
    if (this.skips('[')) {
      return { kind: 'list', items: this.commaSeparated(']', () => this.pipeline()), ...this.since(token) };
    }
    if (this.skips('{')) {
      return { kind: 'object', entries: this.commaSeparated('}', () => this.entry()), ...this.since(token) };
    }
    if (!this.skips('(')) throw this.expected('a value');
    const inner = this.pipeline();
    this.needs(')');
    return { ...inner, ...this.since(token) };
  }

  private entry(): [string, Expression] {
    const key = this.next;
    if (key.kind !== 'word' && key.kind !== 'literal') throw this.expected('the name of a field');
    this.take();
    this.needs(':');
    return [key.kind === 'literal' ? String(key.value) : key.text, this.pipeline()];
  }

  private named(token: Token): Expression {
    const { text: name, start, end } = token;
    const constant = CONSTANTS.get(name);
    if (constant !== undefined) return { kind: 'literal', value: constant, start, end };
    if (name === '$node' || (name === 'input' && this.seesKey())) return this.nodeReference(token);
    if (name.startsWith('$')) return { kind: 'context', name, start, end };
    if (name.startsWith('#')) return { kind: 'element', name, start, end };
    if (name === 'variables') return { kind: 'variables', start, end };
    if (!this.skips('(')) return { kind: 'name', name, start, end };
    const args = this.commaSeparated(')', () => this.pipeline());
    if (name !== 'output')
      return { kind: 'call', name, nameSpan: { start, end }, args, ...this.since(token) };
    if (!args[0] || args[1])
      throw this.fault('output() takes the id or label of one node.', this.since(token));
    return { kind: 'node', part: 'output', name: args[0], ...this.since(token) };
  }

  private nodeReference(token: Token): Expression {
    const name = this.key();
    const wantsFiles = token.text === 'input' && name.kind === 'literal' && name.value === 'files';
    if (wantsFiles && this.seesKey())
      return { kind: 'node', part: 'files', name: this.key(), ...this.since(token) };
    return { kind: 'node', part: 'output', name, ...this.since(token) };
  }

  private commaSeparated<Item>(closer: string, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.skips(closer)) {
      items.push(item());
      if (!this.skips(',') && !this.sees(closer)) throw this.expected(`"," or "${closer}"`);
    }
    return items;
  }
}

export function parseTokens(source: string, tokens: Token[]): Expression {
  return new Parser(source, tokens).whole();
}
