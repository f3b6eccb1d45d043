import type { ModelMessage } from 'ai';
import { checkOfPoint } from '@/formats/schemas/check-point';
import { conformed } from '@/formats/schemas/conform';
import { describeFaults, type Fault } from '@/formats/schemas/faults';
import { isObject, type Json, type JsonObject, ownField } from '@/lib/json';
import { StepError } from '@/model/errors';
import type { Point } from '@/model/schema';
import type { Question } from './ask';
import type { Models } from './models';
import { jsonAmongWords } from './read-json';
import { replyShape } from './reply-shape';

const MAX_REPAIRS = 2;
export const NO_FIT = 'SCHEMA';

const QUOTED_CHARACTERS = 2_000;
const NOT_JSON: Fault[] = [{ field: '', message: 'is not valid JSON' }];

export interface Wanted {
  /** A group that is not repeated. */
  group: Point;
  /** Faults that the group's types cannot tell. */
  alsoCheck?(value: JsonObject): Fault[];
}

/** Models that are held to no schema tend to wrap an object in its name, and to leave a list bare. */
function unwrapped(json: Json, { name, points = [] }: Point): Json {
  const [only, other] = points;
  const isAlone =
    isObject(json) && Object.keys(json).length === 1 && !points.some((point) => point.name === name);
  const inner = (isAlone ? ownField(json, name) : undefined) ?? json;
  return Array.isArray(inner) && only?.repeated && !other ? { [only.name]: inner } : inner;
}

function repairRequest(faults: readonly Fault[]): string {
  return (
    `That reply cannot be used: ${describeFaults(faults, 'it')}. Reply again with the whole JSON, corrected, and nothing else. ` +
    'Where the input does not give a value, leave it null; never make one up.'
  );
}

/** Asks for an object that fits the group. A reply that does not is sent back with its faults, a bounded number of times. */
export async function askFor(
  models: Models,
  question: Question,
  { group, alsoCheck }: Wanted,
): Promise<JsonObject> {
  const check = checkOfPoint(group);
  const shape = replyShape(group);
  const messages: ModelMessage[] = [...question.messages];
  for (let repairs = 0; ; repairs += 1) {
    const { text } = await models.ask({ ...question, messages, shape });
    const json = jsonAmongWords(text);
    const value = json === undefined ? null : conformed(unwrapped(json, group), group);
    const ofTypes = json === undefined ? NOT_JSON : check(value);
    const faults = ofTypes.length > 0 ? ofTypes : (alsoCheck?.(value as JsonObject) ?? []);
    if (faults.length === 0) return value as JsonObject;
    if (repairs === MAX_REPAIRS) {
      throw new StepError(
        NO_FIT,
        `After ${MAX_REPAIRS} repairs, the model's reply still does not fit "${group.name}": ${describeFaults(faults, 'it')}. ` +
          'A retry helps only if the input holds what is asked for.',
        { retryable: true, details: { faults: [...faults], reply: text.slice(0, QUOTED_CHARACTERS) } },
      );
    }
    messages.push(
      { role: 'assistant', content: text.trim() || '(no reply)' },
      { role: 'user', content: repairRequest(faults) },
    );
  }
}
