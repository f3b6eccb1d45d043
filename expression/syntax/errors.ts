import { positionAt, type TextPosition } from '@/lib/text-position';
import { StepError } from '@/model/errors';
import type { Span } from './tree';

/** A value that an operator or function cannot take. The interpreter adds the place. */
export class ValueError extends StepError {
  constructor(message: string) {
    super('BAD_DATA', message);
  }
}

const EXCERPT_LENGTH = 80;

function excerpt(source: string, { start, end }: Span): string {
  const text = source.slice(start, end).replace(/\s+/g, ' ').trim();
  if (text === '') return '';
  return ` in \`${text.length > EXCERPT_LENGTH ? `${text.slice(0, EXCERPT_LENGTH)}…` : text}\``;
}

/** A fault at a known place in a template. `reason` is a sentence that makes sense without the place. */
export class ExpressionError extends StepError {
  readonly position: TextPosition;

  constructor(
    readonly reason: string,
    source: string,
    readonly span: Span,
  ) {
    const position = positionAt(source, span.start);
    const place = `line ${position.line}, column ${position.column}${excerpt(source, span)}`;
    super(
      'EXPRESSION',
      reason.replace(/[.?]$/, (stop) => ` (${place})${stop}`),
    );
    this.position = position;
  }
}
