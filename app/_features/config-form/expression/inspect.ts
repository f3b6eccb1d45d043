import { checkTemplate, noNeeds } from '@/expression/check';
import { createEvaluator } from '@/expression/evaluator';
import { ExpressionError } from '@/expression/syntax/errors';
import { parseCondition, parseTemplate } from '@/expression/syntax/template';
import type { Span } from '@/expression/syntax/tree';
import type { Json } from '@/lib/json';
import { messageOf } from '@/model/errors';
import { type Environment, scopeOf } from './environment';
import { type Form, isBare } from './reading';

export interface Fault {
  message: string;
  span: Span;
  /** An error stops publishing. A warning is a failure on this sample, which other data may not meet. */
  severity: 'error' | 'warning';
}

export interface Inspection {
  value?: Json;
  fault?: Fault;
}

const OPENING = '{{ ';

function faultOf(error: unknown, source: string, shift: number, severity: Fault['severity']): Fault {
  if (!(error instanceof ExpressionError))
    return { message: messageOf(error), span: { start: 0, end: source.length }, severity };
  const within = (offset: number): number => Math.max(0, Math.min(offset - shift, source.length));
  const span = { start: within(error.span.start), end: within(error.span.end) };
  return { message: error.reason, span, severity };
}

/** Checks the text as publishing would, and works it out on the sample as a run would. */
export function inspect(source: string, form: Form, env: Environment): Inspection {
  if (source.trim() === '' || (form === 'template' && !source.includes('{{'))) return {};
  const bare = isBare(source, form);
  try {
    checkTemplate(bare ? parseCondition(source) : parseTemplate(source), env.surroundings, noNeeds());
  } catch (error) {
    return { fault: faultOf(error, source, 0, 'error') };
  }
  if (env.input === undefined) return {};
  const evaluator = createEvaluator(scopeOf(env));
  const wraps = bare && form !== 'condition';
  try {
    if (form === 'condition') return { value: evaluator.holds(source) };
    return { value: evaluator.value(wraps ? `${OPENING}${source} }}` : source) };
  } catch (error) {
    return { fault: faultOf(error, source, wraps ? OPENING.length : 0, 'warning') };
  }
}
