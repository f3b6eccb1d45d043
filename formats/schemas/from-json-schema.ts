import { isObject, type Json, type JsonObject, withoutUnset } from '@/lib/json';
import { isLargerThan } from '@/lib/json-text';
import { Refusal } from '@/model/errors';
import { grouped, LIMITS } from '@/model/limits';
import { checkShape, formatPath } from '@/model/problem';
import type { Block, Point, PointType, Schema } from '@/model/schema';
import { flattened } from './flatten';
import { readPattern } from './pattern';
import { MAX_DESCRIPTION_LENGTH, MAX_OPTIONS, pointName, schemaShape } from './shape';
import { EDGES_KEYWORD, FORMAT_OF } from './to-json-schema';

export interface Imported {
  schema: Schema;
  title: string | undefined;
  /** A sentence for each thing that could not be carried over. */
  omissions: string[];
}

const TOP = 'The top level';
const MAX_BYTES = 2_000_000;

/** These check nothing, so nothing is lost without them. */
const REMARKS =
  /^(x-|(\$schema|\$?id|\$anchor|\$comment|\$defs|definitions|examples?|deprecated|readOnly|writeOnly)$)/;

interface Walk {
  root: JsonObject;
  omissions: Set<string>;
  points: number;
}

interface Place {
  path: string;
  depth: number;
  /** The references followed to get here. */
  within: ReadonlySet<string>;
}

/** The keywords of one schema. What is never taken from it is what could not be carried over. */
class Keywords {
  readonly within: ReadonlySet<string>;
  readonly allowsNull: boolean;
  private readonly left: Map<string, Json>;

  constructor(
    given: Json | undefined,
    private readonly place: Place,
    private readonly walk: Walk,
  ) {
    const flat = flattened(given, walk.root, place.within, (what) => this.omit(what));
    this.within = flat.within;
    this.allowsNull = flat.allowsNull;
    this.left = new Map(Object.entries(flat.keywords));
  }

  omit(what: string): void {
    this.walk.omissions.add(`${this.place.path || TOP}: ${what}.`);
  }

  peek(keyword: string): Json | undefined {
    return this.left.get(keyword);
  }

  take<Value extends Json>(keyword: string, fits: (value: Json) => value is Value): Value | undefined {
    const value = this.left.get(keyword);
    if (value === undefined || !fits(value)) return undefined;
    this.left.delete(keyword);
    return value;
  }

  omitTheRest(): void {
    const rest = [...this.left.keys()].filter((keyword) => !REMARKS.test(keyword));
    if (rest.length > 0) this.omit(`${rest.map((keyword) => `"${keyword}"`).join(', ')} left out`);
  }
}

const isText = (value: Json): value is string => typeof value === 'string';
const isNumber = (value: Json): value is number => typeof value === 'number';
const isCount = (value: Json): value is number => Number.isSafeInteger(value) && Number(value) >= 0;
const isBoolean = (value: Json): value is boolean => typeof value === 'boolean';
const isTexts = (value: Json): value is string[] => Array.isArray(value) && value.every(isText);
const isOptions = (value: Json): value is string[] =>
  isTexts(value) &&
  value.length > 0 &&
  value.length <= MAX_OPTIONS &&
  value.every((each) => /^.{1,200}$/s.test(each));
const isPattern = (value: Json): value is string => isText(value) && !('fault' in readPattern(value));
const isFormat = (value: Json): value is string => Object.values<Json>(FORMAT_OF).includes(value);

function typeOf(keywords: Keywords): string | undefined {
  const hints = { properties: 'object', items: 'array', enum: 'string' };
  const hinted = Object.entries(hints).find(([keyword]) => keywords.peek(keyword) !== undefined)?.[1];
  const isGuessable = hinted !== 'string' || isTexts(keywords.peek('enum') ?? null);
  return keywords.take('type', isText) ?? (isGuessable ? hinted : undefined);
}

type Settings = Record<string, Json | undefined> & { type: PointType };

function asText(keywords: Keywords): Settings {
  const options = keywords.take('enum', isOptions);
  if (options) return { type: 'choice', options };
  const format = keywords.take('format', isFormat);
  const [type] = Object.entries(FORMAT_OF).find(([, each]) => each === format) ?? [];
  if (type) return { type: type as PointType };
  const [min, max] = [keywords.take('minLength', isCount), keywords.take('maxLength', isCount)];
  return { type: 'text', min, max, pattern: keywords.take('pattern', isPattern) };
}

function asGroup(keywords: Keywords, { path, depth }: Place, walk: Walk): Settings {
  const properties = keywords.take('properties', isObject) ?? {};
  const required = new Set(keywords.take('required', isTexts));
  const names = [...new Set([...Object.keys(properties), ...required])].filter((name) => {
    const isUsable = pointName.safeParse(name).success;
    if (!isUsable)
      keywords.omit(`the property ${JSON.stringify(name)} is left out, as its name cannot be used`);
    return isUsable;
  });
  if (names.length === 0 || depth >= LIMITS.schemaDepth) {
    keywords.omit(
      `it takes any value, as it ${names.length === 0 ? 'lists no properties' : 'nests too deeply'}`,
    );
    return { type: 'any' };
  }
  const points = names.map((name) => {
    const place = { path: path ? `${path}.${name}` : name, depth: depth + 1, within: keywords.within };
    return readPoint(name, properties[name], required.has(name), place, walk);
  });
  return {
    type: 'group',
    points,
    closed: keywords.take('additionalProperties', isBoolean) === false || undefined,
  };
}

function asOneValue(type: string | undefined, keywords: Keywords, place: Place, walk: Walk): Settings {
  if (type === 'string') return asText(keywords);
  if (type === 'object') return asGroup(keywords, place, walk);
  if (type === 'boolean') return { type };
  if (type === 'number' || type === 'integer')
    return { type, min: keywords.take('minimum', isNumber), max: keywords.take('maximum', isNumber) };
  if (type !== undefined)
    keywords.omit(`it takes any value, in place of ${type === 'array' ? 'a list in a list' : `"${type}"`}`);
  return { type: 'any' };
}

function descriptionIn(keywords: Keywords, place: Place): string | undefined {
  const title = keywords.take('title', isText);
  const description = keywords.take('description', isText) ?? (place.depth > 0 ? title : undefined);
  if (description && description.length > MAX_DESCRIPTION_LENGTH)
    keywords.omit('its description is cut short');
  return description?.slice(0, MAX_DESCRIPTION_LENGTH) || undefined;
}

function readPoint(
  name: string,
  given: Json | undefined,
  isRequired: boolean,
  place: Place,
  walk: Walk,
): Point {
  // References can make a small file stand for a huge schema, so this is counted as it grows.
  if (place.depth > 0 && ++walk.points > LIMITS.schemaPoints)
    throw new Refusal(
      'TOO_LARGE',
      `The JSON Schema has more than the limit of ${grouped(LIMITS.schemaPoints)} fields.`,
    );
  const own = new Keywords(given, place, walk);
  if (isRequired && own.allowsNull) own.omit('it may be null, so it may now be missing too');
  const type = typeOf(own);
  const repeated = type === 'array';
  const item = repeated
    ? new Keywords(own.take('items', isObject), { ...place, within: own.within }, walk)
    : own;
  const [description, ofItem] = [descriptionIn(own, place), descriptionIn(item, place)];
  const { type: pointType, ...settings } = asOneValue(repeated ? typeOf(item) : type, item, place, walk);
  const hasCounts = repeated && place.depth > 0;
  const point = withoutUnset({
    name,
    type: pointType,
    description: description ?? ofItem,
    required: (isRequired && !own.allowsNull) || undefined,
    repeated: repeated || undefined,
    minItems: hasCounts ? own.take('minItems', isCount) : undefined,
    maxItems: hasCounts ? own.take('maxItems', isCount) : undefined,
    ...settings,
  });
  own.omitTheRest();
  item.omitTheRest();
  return point as Point;
}

function readBlock(name: string, given: Json, path: string, walk: Walk): Block {
  const {
    type,
    points = [],
    ...rest
  } = readPoint(name, given, false, { path, depth: 0, within: new Set() }, walk);
  if (type === 'group') return { ...rest, points };
  const why = [...walk.omissions].find((omission) => omission.startsWith(`${path || TOP}: `));
  throw new Refusal(
    'BAD_INPUT',
    `The JSON Schema must describe an object with "properties", or a list of such objects.${why ? ` ${why}` : ''}`,
  );
}

/** One block, unless the file is our own export of a whole schema. */
export function fromJsonSchema(root: Json): Imported {
  if (!isObject(root)) throw new Refusal('BAD_INPUT', 'A JSON Schema must be an object.');
  if (isLargerThan(root, MAX_BYTES))
    throw new Refusal('TOO_LARGE', 'The JSON Schema is larger than the limit of 2 MB.');
  const walk: Walk = { root, omissions: new Set(), points: 0 };
  const title = pointName.safeParse(typeof root.title === 'string' && root.title.trim()).data;
  const { properties, [EDGES_KEYWORD]: edges } = root;
  const read =
    edges !== undefined && isObject(properties)
      ? { blocks: Object.entries(properties).map(([name, each]) => readBlock(name, each, name, walk)), edges }
      : { blocks: [readBlock(title ?? 'Data', root, '', walk)] };

  const checked = checkShape(schemaShape, read);
  if ('value' in checked) return { schema: checked.value, title, omissions: [...walk.omissions] };
  const [{ path = [], phrase = '' } = {}] = checked.faults;
  throw new Refusal('BAD_INPUT', `The JSON Schema cannot be imported: ${formatPath(path)} ${phrase}`);
}
