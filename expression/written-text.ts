import { memoize } from '@/lib/memoize';
import { FUNCTIONS } from './functions/catalog';
import type { Expression } from './syntax/tree';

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

// A chain of joins asks about all that is to its left at each link.
const decideOnce = memoize(decide);

/** Whether the author made this text, as with `"00"` or `padLeft(n, 3)`, rather than found it in data. */
export function isWrittenText(expression: Expression): boolean {
  return expression.kind === 'binary' ? decideOnce(expression) : decide(expression);
}
