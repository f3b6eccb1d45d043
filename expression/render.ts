import type { Landing } from '@/model/evaluator';
import { describe, type Json } from '@/model/json';
import { checkTextLength } from './budget';
import { ExpressionError } from './errors';
import { escapeHtml, percentEncode } from './escapes';
import { evaluate, type Frame } from './interpreter';
import type { Expression, Part } from './syntax';
import { isTruthy, toText } from './values';

function isCallOf(name: string, expression: Expression): boolean {
  return expression.kind === 'call' && expression.name === name;
}

/** What `urlEncode` gave is not encoded a second time. */
function encodedOnce(text: string, expression: Expression): string {
  return isCallOf('urlEncode', expression) ? text : percentEncode(text);
}

/** Collects a template's text, and escapes each value for the place where it lands. */
class Writer {
  text = '';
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
        return encodedOnce(toText(value), expression);
      case 'url':
        return this.inUrl(value, expression);
      case 'html':
        return isCallOf('raw', expression) ? toText(value) : escapeHtml(toText(value));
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
    return encodedOnce(text, expression);
  }

  private refuse(value: Json, expression: Expression, place: string): ExpressionError {
    return new ExpressionError(`${describe(value)} cannot go into ${place}.`, this.frame.source, expression);
  }
}

export function render(parts: Part[], landing: Landing, frame: Frame): string {
  const writer = new Writer(landing, frame);
  writer.write(parts);
  return writer.text;
}
