import { describe, isObject, type Json } from '@/lib/json';
import type { Evaluator, Landing } from '@/model/evaluator';
import type { Comparison, Rule, RuleTrace } from '@/model/rule';
import { evaluate, type Frame } from './interpreter';
import { render } from './render';
import type { Scope } from './scope';
import { ExpressionError, ValueError } from './syntax/errors';
import { parseCondition, parseTemplate } from './syntax/template';
import type { Template } from './syntax/tree';
import { Budget, sizeOf } from './values/budget';
import { asksForPresence, converted, RULE_TESTS } from './values/comparisons';
import { fromJsonText, toText } from './values/values';

const MAX_TRACED_VALUE_LENGTH = 500;

function traced(value: Json): Json {
  return sizeOf(value) > MAX_TRACED_VALUE_LENGTH ? describe(value) : value;
}

class ScopedEvaluator implements Evaluator {
  constructor(
    private readonly scope: Scope,
    private readonly budget: Budget,
  ) {}

  withInput(input: Json): Evaluator {
    return new ScopedEvaluator({ ...this.scope, input }, this.budget);
  }

  value(template: Json, lenient = false): Json {
    this.budget.spend(1);
    if (typeof template === 'string') {
      this.budget.scan(template);
      return template.includes('{{') ? this.fill(parseTemplate(template), lenient) : template;
    }
    if (Array.isArray(template)) return template.map((item) => this.value(item, lenient));
    if (!isObject(template)) return template;
    return Object.fromEntries(
      Object.entries(template).map(([key, item]) => [key, this.value(item, lenient)]),
    );
  }

  text(source: string, landing: Landing = 'text'): string {
    const { parts, lone } = parseTemplate(source);
    return render(lone ? [{ kind: 'block', expression: lone }] : parts, landing, this.frame(source, false));
  }

  json(source: string): Json {
    if (parseTemplate(source).lone) return this.value(source);
    return fromJsonText(this.text(source, 'json'), 'The filled-in template');
  }

  holds(rule: Rule, trace?: RuleTrace[]): boolean {
    this.budget.spend(1);
    if (typeof rule === 'boolean') return rule;
    if (typeof rule === 'string') return this.conditionHolds(rule, trace);
    if ('all' in rule) return rule.all.every((part) => this.holds(part, trace));
    if ('any' in rule) return rule.any.some((part) => this.holds(part, trace));
    return this.comparisonHolds(rule, trace);
  }

  private conditionHolds(source: string, trace?: RuleTrace[]): boolean {
    this.budget.scan(source);
    const result = this.fill(parseCondition(source), false);
    if (typeof result !== 'boolean') {
      const reason = `A rule must give true or false, not ${describe(result)}.`;
      throw new ExpressionError(reason, source, { start: 0, end: source.length });
    }
    trace?.push({ expression: source, result });
    return result;
  }

  private comparisonHolds({ left, op, right = null, as }: Comparison, trace?: RuleTrace[]): boolean {
    const { budget, scope } = this;
    const aboutPresence = asksForPresence(op);
    const given: [Json, Json] = [this.value(left, aboutPresence), this.value(right)];
    try {
      if (!aboutPresence) for (const side of given) budget.scan(side);
      const sides = as ? converted(op, ...given, as) : given;
      const result = RULE_TESTS[op](sides[0], sides[1], { budget, now: scope.now, as });
      trace?.push({ left: traced(sides[0]), op, right: traced(sides[1]), result });
      return result;
    } catch (error) {
      if (!(error instanceof ValueError)) throw error;
      throw new ValueError(
        error.message.replace(/\.$/, () => ` (in \`${toText(left)} ${op} ${toText(right)}\`).`),
      );
    }
  }

  private fill({ source, parts, lone }: Template, lenient: boolean): Json {
    const frame = this.frame(source, lenient);
    return lone ? evaluate(lone, frame) : render(parts, 'text', frame);
  }

  private frame(source: string, lenient: boolean): Frame {
    return { source, lenient, scope: this.scope, budget: this.budget };
  }
}

/** Make one for each step: all its fields share one budget of work. */
export function createEvaluator(scope: Scope, look?: () => void): Evaluator {
  return new ScopedEvaluator(scope, new Budget(look));
}
