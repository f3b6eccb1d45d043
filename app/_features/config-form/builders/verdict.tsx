import { type ReactNode, useMemo } from 'react';
import { createEvaluator } from '@/expression/evaluator';
import { messageOf } from '@/model/errors';
import type { Rule } from '@/model/rule';
import { useSight } from '../expression/context';
import { type Sight, scopeOf } from '../expression/sight';

function verdictOn(rule: Rule, sight: Sight): { word: string; colour: string; reason?: string } {
  try {
    const holds = createEvaluator(scopeOf(sight)).holds(rule);
    return { word: String(holds), colour: holds ? 'text-good' : 'text-muted' };
  } catch (error) {
    return { word: 'fails', colour: 'text-caution', reason: messageOf(error) };
  }
}

/** How a rule comes out for the sample. */
export function Verdict({ rule }: { rule: Rule }): ReactNode {
  const sight = useSight();
  const { word, colour, reason = 'For the sample' } = useMemo(() => verdictOn(rule, sight), [rule, sight]);
  if (sight.input === undefined) return null;
  return (
    <span title={reason} className={`rounded-full border px-1.5 text-small ${colour}`}>
      {word}
    </span>
  );
}
