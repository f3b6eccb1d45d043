import type { Json } from '@/lib/json';
import type { Rule, RuleTrace } from './rule';

/** Where a template's text will land, which decides how the values in it are escaped. */
export type Landing = 'text' | 'url' | 'form' | 'html' | 'header' | 'json' | 'path';

/** Evaluates a node's config fields against the run, as it stands at that node. */
export interface Evaluator {
  /** Fills in every template in a JSON value. A lone `{{ }}` keeps its value's type. */
  value(template: Json): Json;
  text(template: string, landing?: Landing): string;
  /** Fills in JSON written as text, and parses it. */
  json(template: string): Json;
  holds(rule: Rule, trace?: RuleTrace[]): boolean;
  /** The same evaluator with another `$input`, for the elements of a list. */
  withInput(input: Json): Evaluator;
}
