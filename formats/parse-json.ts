import type { Json } from '@/lib/json';
import { LongNumber, readNumber } from '@/lib/long-number';
import { positionAt } from '@/lib/text-position';
import { messageOf, Refusal } from '@/model/errors';
import { LIMITS } from '@/model/limits';

// This also finds digits inside texts, which costs only time.
const MAY_BE_LONG = /(?:^|[\s:,[])(-?(?=[\d.]{16}|[\d.]+e[-+]?\d{3})\d+(?:\.\d+)?(?:e[-+]?\d+)?)/gi;

function spellsLongNumber(text: string): boolean {
  for (const [, written = ''] of text.matchAll(MAY_BE_LONG))
    if (readNumber(written) instanceof LongNumber) return true;
  return false;
}

function keepDigits(_key: string, value: unknown, context?: { source?: string }): unknown {
  return typeof value === 'number' && context?.source ? readNumber(context.source) : value;
}

/** `JSON.parse` that loses no digit, for text that we wrote ourselves. */
export function readJson<Value = Json>(text: string): Value {
  // A reviver makes parsing several times slower.
  return spellsLongNumber(text) ? JSON.parse(text, keepDigits) : JSON.parse(text);
}

/** Parses JSON that came from outside. `subject` names it in the error, as in "The body". */
export function parseJson(text: string, subject: string): Json {
  if (nestsTooDeeply(text)) {
    throw new Refusal('BAD_INPUT', `${subject} nests deeper than the limit of ${LIMITS.jsonDepth} levels.`);
  }
  try {
    return readJson(text);
  } catch (error) {
    throw new Refusal('BAD_INPUT', `${subject} is not valid JSON: ${explain(messageOf(error), text)}.`);
  }
}

/** For text from outside that may well be something else. Undefined if it is no JSON that we take. */
export function tryParseJson(text: string): Json | undefined {
  try {
    return nestsTooDeeply(text) ? undefined : readJson(text);
  } catch {
    return undefined;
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
