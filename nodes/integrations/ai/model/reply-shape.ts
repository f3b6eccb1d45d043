import { orNull } from '@/formats/schemas/to-json-schema';
import { type JsonObject, withoutUnset } from '@/lib/json';
import { allPoints, type Point, type PointType } from '@/model/schema';
import type { Question } from './ask';

const TYPE_NOTES: Partial<Record<PointType, string>> = {
  date: 'A date as YYYY-MM-DD.',
  dateTime: 'A date and time with its offset, as YYYY-MM-DDTHH:MM:SSZ.',
  email: 'An email address.',
  url: 'A whole URL.',
};

/** Providers differ in the keywords that they take, so limits go to the model in words. */
function described({ description, type, min, max, pattern, minItems, maxItems }: Point): string | undefined {
  const unit = type === 'text' ? ' characters' : '';
  const notes = [
    description,
    TYPE_NOTES[type],
    min !== undefined && `At least ${min}${unit}.`,
    max !== undefined && `At most ${max}${unit}.`,
    pattern && `It matches ${pattern}`,
    minItems && `At least ${minItems} items.`,
    maxItems !== undefined && `At most ${maxItems} items.`,
  ];
  return notes.filter(Boolean).join(' ') || undefined;
}

function oneValue({ type, options, points = [] }: Point): JsonObject {
  if (type === 'any') return {};
  if (type === 'number' || type === 'integer' || type === 'boolean') return { type };
  if (type !== 'group') return withoutUnset({ type: 'string', enum: options && [...new Set(options)] });
  return {
    type: 'object',
    properties: Object.fromEntries(points.map((point) => [point.name, field(point)])),
    required: points.map(({ name }) => name),
    additionalProperties: false,
  };
}

/** Even a required point may be null: a model that cannot say "it is not there" makes something up. */
function field(point: Point): JsonObject {
  const value = point.repeated ? { type: 'array', items: oneValue(point) } : orNull(oneValue(point));
  return withoutUnset({ description: described(point), ...value });
}

/** The schema that a model is asked to fill for a group, in the form that OpenAI's strict mode needs. */
export function replyShape(group: Point): NonNullable<Question['shape']> {
  return {
    schema: withoutUnset({ description: described(group), ...oneValue(group) }),
    isStrict: !allPoints(group.points).some(({ type }) => type === 'any'),
  };
}
