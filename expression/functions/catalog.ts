import { suggest } from '@/lib/nearest';
import { ExpressionError } from '../syntax/errors';
import type { ExpressionOf } from '../syntax/tree';
import { type Builtin, signatureOf } from './builtin';
import { dateFunctions } from './dates';
import { eachItemFunctions } from './each-item';
import { encodingFunctions } from './encodings';
import { listFunctions } from './lists';
import { numberFunctions } from './numbers';
import { objectFunctions } from './objects';
import { textFunctions } from './text';
import { typeFunctions } from './types';

export const FUNCTION_GROUPS: Readonly<Record<string, Builtin[]>> = {
  Text: textFunctions,
  Numbers: numberFunctions,
  Lists: listFunctions,
  'Each item of a list': eachItemFunctions,
  Objects: objectFunctions,
  'Types and defaults': typeFunctions,
  'Dates and times': dateFunctions,
  'Encodings and ids': encodingFunctions,
};

export const FUNCTIONS: ReadonlyMap<string, Builtin> = new Map(
  Object.values(FUNCTION_GROUPS)
    .flat()
    .flatMap((builtin) => builtin.names.map((name): [string, Builtin] => [name, builtin])),
);

export function functionFor({ name, nameSpan, args }: ExpressionOf<'call'>, source: string): Builtin {
  const builtin = FUNCTIONS.get(name);
  if (!builtin) {
    throw new ExpressionError(
      `There is no function "${name}"${suggest(name, FUNCTIONS.keys())}`,
      source,
      nameSpan,
    );
  }
  if (args.length < builtin.minArguments || args.length > builtin.maxArguments) {
    const given = `${args.length} ${args.length === 1 ? 'argument' : 'arguments'}`;
    throw new ExpressionError(`${signatureOf(builtin, name)} cannot take ${given}.`, source, nameSpan);
  }
  return builtin;
}
