import { type ReactNode, useMemo } from 'react';
import { createEvaluator } from '@/expression/evaluator';
import { messageOf } from '@/model/errors';
import type { Rule } from '@/model/rule';
import { useEnvironment } from '../expression/context';
import { type Environment, scopeOf } from '../expression/environment';

function verdictOn(rule: Rule, env: Environment): { word: string; colour: string; reason?: string } {
  try {
    const holds = createEvaluator(scopeOf(env)).holds(rule);
    return { word: String(holds), colour: holds ? 'text-good' : 'text-muted' };
  } catch (error) {
    return { word: 'fails', colour: 'text-caution', reason: messageOf(error) };
  }
}

/** How a rule comes out for the sample. */
export function Verdict({ rule }: { rule: Rule }): ReactNode {
  const env = useEnvironment();
  const { word, colour, reason = 'For the sample' } = useMemo(() => verdictOn(rule, env), [rule, env]);
  if (env.input === undefined) return null;
  return (
    <span title={reason} className={`rounded-full border px-1.5 text-small ${colour}`}>
      {word}
    </span>
  );
}
