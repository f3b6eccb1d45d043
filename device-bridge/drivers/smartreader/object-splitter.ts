export const MAX_EVENT_LENGTH = 4 * 1024 * 1024;

/** How the lines of server-sent events begin that hold no data: a comment, `event`, `id` and `retry`. */
const NOT_DATA = new Set([':', 'e', 'i', 'r']);

/**
 * Cuts the outermost objects out of endless text, whatever lies between them. So it reads an array that is never
 * closed, server-sent events and lines of JSON alike, and need not trust the content type, which is wrong for the first.
 */
export class ObjectSplitter {
  private held = '';
  private depth = 0;
  private isInString = false;
  private isEscaped = false;
  private isAtLineStart = true;
  private isSkippingLine = false;

  /** Gives each object's text, which may still be malformed. One that is cut short ends at the next blank line. */
  *split(text: string): Generator<string> {
    let start = 0;
    for (let at = 0; at < text.length; at += 1) {
      const wasOutside = this.depth === 0;
      this.step(text.charAt(at));
      if (wasOutside) start = at;
      else if (this.depth === 0) {
        const whole = this.checked(this.held + text.slice(start, at + 1));
        this.held = '';
        // JSON has no line breaks in its strings, so these can only be an event's further lines.
        yield whole.replaceAll('\ndata:', '\n');
      }
    }
    if (this.depth > 0) this.held = this.checked(this.held + text.slice(start));
  }

  private checked(text: string): string {
    if (text.length <= MAX_EVENT_LENGTH) return text;
    throw new Error(`An event is over the limit of ${MAX_EVENT_LENGTH / 1024 / 1024} MB.`);
  }

  private step(character: string): void {
    if (character === '\r') return;
    const { isAtLineStart, isEscaped } = this;
    this.isAtLineStart = character === '\n';
    this.isEscaped = this.isInString && !isEscaped && character === '\\';

    if (character === '\n') {
      if (this.isInString || isAtLineStart) this.depth = 0;
      this.isInString = false;
      this.isSkippingLine = false;
    } else if (this.depth === 0) {
      this.isSkippingLine ||= isAtLineStart && NOT_DATA.has(character);
      if (character === '{' && !this.isSkippingLine) this.depth = 1;
    } else if (character === '"' && !isEscaped) this.isInString = !this.isInString;
    else if (!this.isInString && character === '{') this.depth += 1;
    else if (!this.isInString && character === '}') this.depth -= 1;
  }
}
