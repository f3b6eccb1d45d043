import { describe, isListOrObject, type Json } from '@/lib/json';
import type { Landing } from '@/model/evaluator';
import { type PlacedValue, spreadValues } from './form-pairs';
import { evaluate, type Frame } from './interpreter';
import { ExpressionError } from './syntax/errors';
import type { Expression, Part } from './syntax/tree';
import { checkTextLength } from './values/budget';
import { escapeHtml, percentEncode } from './values/escapes';
import { isTruthy, toText } from './values/values';

function isCallOf(name: string, expression: Expression): boolean {
  return expression.kind === 'call' && expression.name === name;
}

/** Collects a template's text, and escapes each value for the place where it lands. */
class Writer {
  private text = '';
  private readonly placed: PlacedValue[] = [];
  private blocksWritten = 0;
  private inJsonString = false;
  private afterBackslash = false;

  constructor(
    private readonly landing: Landing,
    private readonly frame: Frame,
  ) {}

  write(parts: Part[]): void {
    for (const part of parts) {
      if (part.kind === 'text') this.writeLiteral(part.text);
      else if (part.kind === 'block') this.text += this.escaped(part.expression);
      else
        this.write(
          part.branches.find(({ test }) => isTruthy(evaluate(test, this.frame)))?.body ?? part.otherwise,
        );
      checkTextLength(this.text.length);
    }
  }

  /** Only now is it known whether a list or object in a query or form is all of its pair's value. */
  finish(): string {
    const { text, placed } = this;
    if (placed.length === 0) return text;
    if (this.landing === 'form') return spreadValues(text, placed, 0, text.trimEnd().length);
    const [address = ''] = text.trimEnd().split('#', 1);
    const query = address.indexOf('?');
    return query < 0 ? text : spreadValues(text, placed, query + 1, address.length);
  }

  private writeLiteral(literal: string): void {
    this.text += literal;
    if (this.landing !== 'json') return;
    for (const character of literal) {
      if (character === '"' && !this.afterBackslash) this.inJsonString = !this.inJsonString;
      this.afterBackslash = character === '\\' && !this.afterBackslash;
    }
  }

  private escaped(expression: Expression): string {
    const value = evaluate(expression, this.frame);
    this.frame.budget.scan(value);
    this.blocksWritten += 1;
    switch (this.landing) {
      case 'text':
        return toText(value);
      case 'json':
        return this.inJsonString ? JSON.stringify(toText(value)).slice(1, -1) : JSON.stringify(value);
      case 'form':
        return this.percentEncoded(value, expression);
      case 'url':
        return this.inUrl(value, expression);
      case 'html':
        return isCallOf('raw', expression) ? toText(value) : escapeHtml(toText(value));
      case 'path':
        // Without its name, a file's path would be its folder's, or that of every other run's file.
        if (value === null || (value === '' && this.text.endsWith('/')))
          throw this.refuse(value, expression, "a file's path");
        return toText(value);
      case 'header':
        if (/[\r\n\0]/.test(toText(value)))
          throw this.refuse(value, expression, 'a header, as it has a line break');
        return toText(value);
    }
  }

  private inUrl(value: Json, expression: Expression): string {
    const text = toText(value);
    // An empty first block does not hand its freedom on to the next.
    const beginsUrl = this.blocksWritten === 1 && this.text.trim() === '';
    if (beginsUrl) return text;
    // In the host, a colon may bring a port. Every character that could end the host is still encoded.
    if (/^\s*\w+:\/\/[^/?#]*$/.test(this.text)) return percentEncode(text).replaceAll('%3A', ':');
    // URL parsers step up a folder for ".." however it is encoded, so it cannot be made harmless.
    if (/^\.\.?$/.test(text) && /^[^?#]*\/\.?$/.test(this.text))
      throw this.refuse(value, expression, "a URL's path");
    return this.percentEncoded(value, expression);
  }

  /** What `urlEncode` gave is not encoded a second time. */
  private percentEncoded(value: Json, expression: Expression): string {
    if (isCallOf('urlEncode', expression)) return toText(value);
    const encoded = percentEncode(toText(value));
    const start = this.text.length;
    if (isListOrObject(value)) this.placed.push({ value, start, end: start + encoded.length });
    return encoded;
  }

  private refuse(value: Json, expression: Expression, place: string): ExpressionError {
    return new ExpressionError(`${describe(value)} cannot go into ${place}.`, this.frame.source, expression);
  }
}

export function render(parts: Part[], landing: Landing, frame: Frame): string {
  const writer = new Writer(landing, frame);
  writer.write(parts);
  return writer.finish();
}
