import type { Json } from '@/lib/json';
import type { Evaluator } from '@/model/evaluator';

// A request cannot be sent from one process to another, but the values of its fields can. Building it is pure, so
// a second build asks for the same values in the same order.

/** Undefined for one that failed, which a builder may catch and go on from. */
export type Evaluations = (Json | undefined)[];

type Interceptor = <Value extends Json>(evaluation: () => Value) => Value;

function intercepted(evaluator: Evaluator, intercept: Interceptor): Evaluator {
  return {
    value: (template) => intercept(() => evaluator.value(template)),
    text: (template, landing) => intercept(() => evaluator.text(template, landing)),
    json: (template) => intercept(() => evaluator.json(template)),
    holds: (rule, trace) => intercept(() => evaluator.holds(rule, trace)),
    withInput: (input) => intercepted(evaluator.withInput(input), intercept),
  };
}

/** Adds each value that it gives to `values`. */
export function recording(evaluator: Evaluator, values: Evaluations): Evaluator {
  return intercepted(evaluator, (evaluation) => {
    const at = values.push(undefined) - 1;
    const value = evaluation();
    values[at] = value;
    return value;
  });
}

/** Gives `values` in their order, and evaluates only where there is none. */
export function replaying(evaluator: Evaluator, values: Evaluations): Evaluator {
  const rest = values.values();
  return intercepted(evaluator, (evaluation) => {
    const { value } = rest.next();
    return value === undefined ? evaluation() : (value as ReturnType<typeof evaluation>);
  });
}
