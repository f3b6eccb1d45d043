import { _, Ajv, type CodeOptions, type KeywordDefinition, type Options, type ValidateFunction } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats, { type FormatName } from 'ajv-formats';
import { describe, isObject, type Json, type JsonObject } from '@/lib/json';
import { isLargerThan } from '@/lib/json-text';
import { hasLongNumber, withLongNumbersAsText } from '@/lib/long-numbers-as-text';
import { memoize } from '@/lib/memoize';
import { messageOf, Refusal } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import { CHECKED_FORMATS, describeFaults, type Fault, faultsOf } from './faults';
import { exactKeyword, forDigits, forDoubles } from './long-numbers';
import { readPattern } from './pattern';
import { badSchema, FOLLOWS_REFERENCE, prepareSchema, STOPS_EARLY } from './prepare-schema';

/** Gives a value's faults, which for one that fits are none. */
export type SchemaCheck = (value: Json) => readonly Fault[];

const MAX_FAULTS = 100;
// References that fork can double the work at each level, so a small schema could hold a server for years.
const MAX_REFERENCES_FOLLOWED = 1_000_000;

const NO_FAULTS: readonly Fault[] = [];
const TOO_COSTLY: readonly Fault[] = [
  { field: '', message: 'takes too much work to check against this schema' },
];

const linearPattern: CodeOptions['regExp'] = Object.assign(
  (pattern: string) => {
    const read = readPattern(pattern);
    if ('fault' in read) throw badSchema(`the pattern ${describe(pattern)} ${read.fault}`);
    // Ajv tells patterns apart by their `toString`.
    return { ...read, toString: () => pattern };
  },
  { code: 're2' },
);

function withSortedKeys(_key: string, value: Json): Json {
  return isObject(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;
}

/** Ajv's own compares every pair of items. */
function hasUniqueItems(wanted: boolean, items: Json[]): boolean {
  return !wanted || new Set(items.map((item) => JSON.stringify(item, withSortedKeys))).size === items.length;
}

const OPTIONS: Options = { strict: false, logger: false, ownProperties: true, multipleOfPrecision: 8 };

type Dialect = typeof Ajv | typeof Ajv2020;

const checkerOf = memoize((dialect: Dialect): Ajv | Ajv2020 => new dialect(OPTIONS));

function requireWellFormed(dialect: Dialect, schema: JsonObject | boolean): void {
  const checker = checkerOf(dialect);
  if (!checker.validateSchema(schema))
    throw badSchema(describeFaults(faultsOf(checker.errors?.slice(0, 1) ?? [], schema), 'it'));
}

/** Each schema has an Ajv of its own, so that nothing of one tenant's is seen by another's or outlives its use. */
function build(
  dialect: Dialect,
  schema: JsonObject | boolean,
  allErrors: boolean,
  keywords: KeywordDefinition[],
): ValidateFunction {
  const ajv = new dialect({
    ...OPTIONS,
    allErrors,
    meta: false,
    validateSchema: false,
    inlineRefs: false,
    code: { regExp: linearPattern },
  });
  addFormats(ajv, CHECKED_FORMATS as FormatName[]);
  ajv.removeKeyword('uniqueItems');
  ajv.addKeyword({ keyword: 'uniqueItems', type: 'array', errors: false, validate: hasUniqueItems });
  ajv.addVocabulary(keywords);
  if (allErrors) {
    ajv.addKeyword({
      keyword: STOPS_EARLY,
      before: '$ref',
      code: ({ gen, it }) => {
        gen.if(_`errors > ${MAX_FAULTS}`, _`${it.validateName}.errors = vErrors; return false`);
      },
    });
  }
  try {
    return ajv.compile(schema);
  } catch (error) {
    throw error instanceof Refusal ? error : badSchema(messageOf(error));
  }
}

/** Faults quote `original`, of which `value` may be a copy. */
type Check = (value: Json, original: Json) => readonly Fault[];

function checkAgainst(dialect: Dialect, schema: JsonObject | boolean, ...more: KeywordDefinition[]): Check {
  let followed = 0;
  const onReference = (): boolean => {
    if (++followed > MAX_REFERENCES_FOLLOWED) throw new RangeError('Too many references were followed.');
    return true;
  };
  const keywords = [
    { keyword: FOLLOWS_REFERENCE, before: '$ref', errors: false, validate: onReference },
    ...more,
  ];
  const fits = build(dialect, schema, false, keywords);
  let explain: ValidateFunction | undefined;

  return (value, original) => {
    try {
      followed = 0;
      if (fits(value)) return NO_FAULTS;
      followed = 0;
      explain ??= build(dialect, schema, true, keywords);
      explain(value);
      return faultsOf(explain.errors ?? fits.errors ?? [], original).slice(0, MAX_FAULTS);
    } catch (error) {
      // A schema that refers to itself without end overflows the stack, which is a RangeError too.
      if (error instanceof RangeError) return TOO_COSTLY;
      throw error;
    }
  };
}

/**
 * Compiles a tenant's JSON Schema, of draft 2020-12 unless it names draft 7 or earlier. That takes milliseconds,
 * so keep the check. A schema that cannot be used gets a `Refusal` that says why.
 */
export function compileJsonSchema(given: Json): SchemaCheck {
  if (isLargerThan(given, LIMITS.schemaBytes))
    throw new Refusal(
      'TOO_LARGE',
      `The JSON Schema is larger than the limit of ${LIMITS.schemaBytes / 1000} kB.`,
    );
  const schema = prepareSchema(given, forDoubles);
  if (!isObject(schema) && typeof schema !== 'boolean') throw badSchema('it must be an object');
  const dialect = isObject(given) && /draft-0\d/.test(String(given.$schema)) ? Ajv : Ajv2020;
  requireWellFormed(dialect, schema);

  const check = checkAgainst(dialect, schema);
  let original: Json = null;
  let checkDigits: Check | undefined;
  return (value) => {
    if (!hasLongNumber(value)) return check(value, value);
    checkDigits ??= checkAgainst(
      dialect,
      prepareSchema(given, forDigits) as typeof schema,
      exactKeyword(() => original),
    );
    original = value;
    const faults = checkDigits(withLongNumbersAsText(value), value);
    // Checks are cached, and must not keep a large value alive.
    original = null;
    return faults;
  };
}
