import type { ErrorObject } from 'ajv';
import { describe, type Json } from '@/lib/json';
import { StepError } from '@/model/errors';
import { formatPath, TYPE_WORDS } from '@/model/problem';
import { follow } from './pointers';

/** One way in which a value does not fit a schema. */
export type Fault = {
  /** Such as `lines[2].qty`. Empty for the value as a whole. */
  field: string;
  /** What follows the field's name, such as `is required`. */
  message: string;
};

const FORMAT_WORDS: Record<string, string> = {
  date: 'a date such as 2030-01-31',
  time: 'a time such as 09:30:00Z',
  'date-time': 'a date and time such as 2030-01-31T09:30:00Z',
  duration: 'a duration such as PT30M',
  email: 'an email address',
  hostname: 'a host name',
  ipv4: 'an IPv4 address',
  ipv6: 'an IPv6 address',
  uri: 'a URL',
  uuid: 'a UUID',
};

export const CHECKED_FORMATS = Object.keys(FORMAT_WORDS);

const COMPARISON_WORDS: Record<string, string> = {
  '>=': 'at least',
  '<=': 'at most',
  '>': 'more than',
  '<': 'less than',
};

const LISTED = 10;

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function wrongType(types: string[], value: Json): string {
  const named = types.length > 1 ? types.filter((type) => type !== 'null') : types;
  return `must be ${named.map((type) => TYPE_WORDS[type] ?? type).join(' or ')}, not ${value === null ? 'null' : describe(value)}`;
}

function messageFor({ keyword, params, message }: ErrorObject, value: Json): string {
  switch (keyword) {
    case 'required':
      return 'is required';
    case 'dependencies':
    case 'dependentRequired':
      return `is required when ${describe(params.property)} is given`;
    case 'additionalProperties':
    case 'unevaluatedProperties':
    case 'false schema':
      return 'is not allowed';
    case 'type':
      return wrongType([params.type].flat(), value);
    case 'enum': {
      const allowed: Json[] = params.allowedValues.filter((each: Json) => each !== null);
      const more = allowed.length > LISTED ? ', …' : '';
      return `must be one of ${allowed.slice(0, LISTED).map(describe).join(', ')}${more}`;
    }
    case 'const':
      return `must be ${describe(params.allowedValue)}`;
    case 'format':
      return `must be ${FORMAT_WORDS[params.format]}`;
    case 'pattern':
      return `must match the pattern ${params.pattern}`;
    case 'minimum':
    case 'maximum':
    case 'exclusiveMinimum':
    case 'exclusiveMaximum':
      return `must be ${COMPARISON_WORDS[params.comparison]} ${params.limit}`;
    case 'multipleOf':
      return `must be a multiple of ${params.multipleOf}`;
    case 'minLength':
    case 'maxLength':
      return `must have at ${keyword === 'minLength' ? 'least' : 'most'} ${counted(params.limit, 'character')}`;
    case 'minItems':
    case 'maxItems':
      return `must have at ${keyword === 'minItems' ? 'least' : 'most'} ${counted(params.limit, 'item')}`;
    case 'uniqueItems':
      return 'must not have the same item twice';
    case 'anyOf':
      return 'fits none of the allowed forms';
    case 'oneOf':
      return 'must fit exactly one of the allowed forms';
    case 'not':
      return 'has a form that is not allowed';
    default:
      return message?.replace('NOT', 'not') ?? 'is not valid';
  }
}

function faultOf(error: ErrorObject, root: Json): Fault {
  const { path, value } = follow(error.instancePath, root);
  const { missingProperty, additionalProperty, unevaluatedProperty } = error.params;
  const named: string | undefined = missingProperty ?? additionalProperty ?? unevaluatedProperty;
  return {
    field: formatPath(named === undefined ? path : [...path, named]),
    message: messageFor(error, value),
  };
}

/** The first fault of each field. What went wrong inside each of several allowed forms is left out. */
export function faultsOf(errors: ErrorObject[], root: Json): Fault[] {
  const telling = errors.filter(
    ({ keyword, schemaPath }) => keyword !== 'if' && !/\/(any|one)Of\/\d+\//.test(schemaPath),
  );
  const faults = new Map<string, Fault>();
  for (const error of telling.length > 0 ? telling : errors) {
    const fault = faultOf(error, root);
    if (!faults.has(fault.field)) faults.set(fault.field, fault);
  }
  return [...faults.values()];
}

/** Faults as part of a sentence: `qty is required; sku must be text, not 7`. `whole` names the value itself. */
export function describeFaults(faults: readonly Fault[], whole = 'the value'): string {
  const listed = faults.slice(0, LISTED).map(({ field, message }) => `${field || whole} ${message}`);
  return [...listed, ...(faults.length > LISTED ? [`and ${faults.length - LISTED} more`] : [])].join('; ');
}

export function misfit(subject: string, block: string, faults: readonly Fault[]): StepError {
  return new StepError('SCHEMA', `${subject} does not fit "${block}": ${describeFaults(faults, 'it')}.`, {
    details: { faults: [...faults] },
  });
}
