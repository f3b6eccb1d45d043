import { messageOf, Refusal } from './errors';
import type { Json } from './json';
import { LIMITS } from './limits';
import { positionAt } from './text-position';

// A reviver makes parsing several times slower, so it is used only where a number could be at risk.
const MAY_OVERFLOW = /\d{16}|\d[eE]\+?\d{3}/;

/** An integer that a double cannot hold stays text, with all its digits. */
export function numberOrDigits(written: string): number | string {
  const value = Number(written);
  const losesDigits = /^[-+]?\d+$/.test(written) && !Number.isSafeInteger(value);
  return losesDigits || !Number.isFinite(value) ? written : value;
}

function keepDigits(_key: string, value: unknown, context?: { source?: string }): unknown {
  if (typeof value !== 'number' || !context?.source) return value;
  // Some exports write every number with a point, ids included.
  return numberOrDigits(context.source.replace(/\.0+$/, ''));
}

/** Parses JSON that came from outside. `subject` names it in the error, as in "The body". */
export function parseJson(text: string, subject: string): Json {
  if (nestsTooDeeply(text)) {
    throw new Refusal('BAD_INPUT', `${subject} nests deeper than the limit of ${LIMITS.jsonDepth} levels.`);
  }
  try {
    return MAY_OVERFLOW.test(text) ? JSON.parse(text, keepDigits) : JSON.parse(text);
  } catch (error) {
    throw new Refusal('BAD_INPUT', `${subject} is not valid JSON: ${explain(messageOf(error), text)}.`);
  }
}

function explain(message: string, text: string): string {
  const located = /^(.*?)(?: in JSON)? at position (\d+)/s.exec(message);
  const reason = (located?.[1] ?? message.replace(/ is not valid JSON$/, '')).replace(/\s+/g, ' ');
  const lowered = reason.charAt(0).toLowerCase() + reason.slice(1);
  if (!located) return lowered;
  const { line, column } = positionAt(text, Number(located[2]));
  return `${lowered} at line ${line}, column ${column}`;
}

// Parsing copes with any depth, but writing the value out again would overflow the stack.
function nestsTooDeeply(text: string): boolean {
  let depth = 0;
  let inString = false;
  for (let at = 0; at < text.length; at += 1) {
    const character = text[at];
    if (inString) {
      if (character === '\\') at += 1;
      else if (character === '"') inString = false;
    } else if (character === '"') inString = true;
    else if (character === ']' || character === '}') depth -= 1;
    else if ((character === '[' || character === '{') && ++depth > LIMITS.jsonDepth) return true;
  }
  return false;
}
