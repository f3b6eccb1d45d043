import type { Json } from '@/lib/json';
import type { Budget } from '../values/budget';
import type { Parameter } from './parameters';

export interface CallContext {
  budget: Budget;
  now(): number;
}

type Arguments<Parameters extends Parameter[]> = {
  [Position in keyof Parameters]: Parameters[Position] extends Parameter<infer Value> ? Value : never;
};

interface Description<Parameters extends Parameter[]> {
  /** Its name, then its other spellings, such as the pipe `string.upcase`. */
  names: [string, ...string[]];
  parameters: [...Parameters];
  summary: string;
  /** An expression and its value. The reference prints it, and a test evaluates it. */
  example: [string, Json];
  /** Its result differs from call to call, so the example shows only what one looks like. */
  varies?: true;
  /** It is not charged for the size of its arguments and result, as its cost does not grow with them or it charges for itself. */
  cheap?: true;
  /** It is called to get text, so `+` joins its result even where that looks like a number. */
  makesText?: true;
}

export interface Builtin extends Description<Parameter[]> {
  minArguments: number;
  maxArguments: number;
  parameterAt(position: number): Parameter;
  call(args: unknown[], context: CallContext): Json;
}

export function builtin<Parameters extends Parameter[]>(
  description: Description<Parameters> & { call(args: Arguments<Parameters>, context: CallContext): Json },
): Builtin {
  const { parameters } = description;
  const last = parameters.length - 1;
  const repeats = parameters[last]?.repeats === true;
  return {
    ...description,
    minArguments: parameters.filter((parameter) => !parameter.optional).length,
    maxArguments: repeats ? Number.POSITIVE_INFINITY : parameters.length,
    parameterAt: (position) => parameters[Math.min(position, last)] as Parameter,
    call: (args, context) =>
      description.call(
        (repeats ? [...args.slice(0, last), args.slice(last)] : args) as Arguments<Parameters>,
        context,
      ),
  };
}

export function signatureOf({ parameters }: Builtin, name: string): string {
  const spelled = parameters.map(
    (each) => `${each.name}${each.optional ? '?' : ''}${each.repeats ? ', …' : ''}`,
  );
  return `${name}(${spelled.join(', ')})`;
}
