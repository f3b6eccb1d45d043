import { type ReactNode, useId, useMemo } from 'react';
import { Options } from '@/app/_ui/select';
import type { Json } from '@/lib/json';
import type { FieldPath } from '@/model/problem';
import { type Comparison, isUnary, RULE_TYPES, type RuleOperator, type RuleType } from '@/model/rule';
import { Fault, useFault } from '../controls/frame';
import { INPUT, QuietSelect } from '../controls/parts';
import {
  comparedAs,
  operatorLabel,
  operatorsFor,
  withBraces,
  withOperator,
  withoutBraces,
} from '../controls/rule-model';
import { useDraft } from '../controls/use-draft';
import { useEnvironment } from '../expression/context';
import { sampleOf } from '../expression/environment';
import { ExpressionField } from '../expression/expression-field';
import { ValueEditor } from '../values/value-editor';
import { Verdict } from './verdict';

const PLACEHOLDERS: Partial<Record<RuleOperator, string>> = {
  isIn: 'a, b, c',
  isNotIn: 'a, b, c',
  olderThan: '6h',
  youngerThan: '6h',
  matchesRegex: '^A\\d+$',
  notMatchesRegex: '^A\\d+$',
};

interface Props {
  comparison: Comparison;
  path: FieldPath;
  onChange(comparison: Comparison): void;
}

/** The left side is nearly always data, so it is typed without braces. */
function LeftSide({ left, onChange }: { left: Json; onChange(left: Json): void }): ReactNode {
  const [text, type] = useDraft(left, (value) => withoutBraces(value) ?? String(value), withBraces, onChange);
  const isFixed =
    withoutBraces(left) === undefined &&
    !(typeof left === 'string' && (left.includes('{{') || left.trim() === ''));
  if (isFixed)
    return <ValueEditor label="Field" takes="any" value={left} onChange={(value = '') => onChange(value)} />;
  return (
    <ExpressionField
      label="Field"
      form="expression"
      placeholder="Pick a field"
      value={text}
      onChange={type}
    />
  );
}

export function ComparisonRow({ comparison, path, onChange }: Props): ReactNode {
  const { left, op, right, as } = comparison;
  const env = useEnvironment();
  const faultId = useId();
  const sampled = useMemo(() => (left === '' ? undefined : comparedAs(sampleOf(left, env))), [left, env]);
  const type = as ?? sampled;
  const { fitting, others } = operatorsFor(type);
  const leftFault = useFault([...path, 'left'], 'The field');
  const rightFault = useFault([...path, 'right'], 'The value', true);
  const fault = rightFault ?? leftFault;
  const optionsOf = (operators: RuleOperator[]): ReactNode => (
    <Options options={operators.map((value) => ({ value, label: operatorLabel(value, type) }))} />
  );
  function change(changes: Partial<Comparison>): void {
    const entries = Object.entries({ ...comparison, ...changes }).filter(([, value]) => value !== undefined);
    onChange(Object.fromEntries(entries) as unknown as Comparison);
  }
  return (
    <div className="flex flex-wrap items-start gap-x-1.5 gap-y-1">
      <div className="min-w-0 flex-[3_1_10rem]">
        <LeftSide left={left} onChange={(value) => change({ left: value })} />
      </div>
      <div className="w-36">
        <select
          aria-label="Operator"
          value={op}
          onChange={({ target }) => onChange(withOperator(comparison, target.value as RuleOperator))}
          className={`${INPUT} px-1.5!`}
        >
          {optionsOf(fitting)}
          {others.length > 0 && <optgroup label="For other types">{optionsOf(others)}</optgroup>}
        </select>
        <div className="flex items-center justify-between">
          <QuietSelect
            aria-label="Compare as"
            value={as ?? ''}
            onChange={({ target }) => change({ as: (target.value || undefined) as RuleType | undefined })}
          >
            <Options
              options={[
                { value: '', label: 'as it is' },
                ...RULE_TYPES.map((value) => ({ value, label: `as ${value}` })),
              ]}
            />
          </QuietSelect>
          {left !== '' && !fault && <Verdict rule={comparison} />}
        </div>
      </div>
      {!isUnary(op) && (
        <div className="min-w-0 flex-[3_1_11rem] space-y-1">
          <ValueEditor
            label="Value"
            takes="any"
            value={right}
            prefersText={type === 'text' && !/Than/.test(op)}
            placeholder={PLACEHOLDERS[op] ?? 'Value'}
            wiring={{ 'aria-invalid': Boolean(fault), 'aria-describedby': faultId }}
            onChange={(value) => change({ right: value })}
          />
          <div id={faultId}>
            <Fault>{fault}</Fault>
          </div>
        </div>
      )}
    </div>
  );
}
