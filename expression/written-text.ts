import { FUNCTIONS } from './functions/catalog';
import type { Expression } from './syntax/tree';

// A chain of joins asks about all that is to its left at each link.
const known = new WeakMap<Expression, boolean>();

function decide(expression: Expression): boolean {
  switch (expression.kind) {
    case 'literal':
      return typeof expression.value === 'string';
    case 'binary':
      return (
        expression.operator === '+' && (isWrittenText(expression.left) || isWrittenText(expression.right))
      );
    case 'conditional':
      return isWrittenText(expression.whenTrue) && isWrittenText(expression.whenFalse);
    case 'call':
      return FUNCTIONS.get(expression.name)?.makesText === true;
    default:
      return false;
  }
}

/** Whether the author made this text, as with `"00"` or `padLeft(n, 3)`, rather than found it in data. */
export function isWrittenText(expression: Expression): boolean {
  if (expression.kind !== 'binary') return decide(expression);
  const answer = known.get(expression) ?? decide(expression);
  known.set(expression, answer);
  return answer;
}
