import type { ReactNode } from 'react';
import type { Json } from '@/lib/json';
import type { FieldPath } from '@/model/problem';
import type { Rule } from '@/model/rule';
import { Fault, type FieldProps, GroupFrame, useFault } from '../controls/frame';
import { AddButton, Segments } from '../controls/parts';
import { Rows } from '../controls/rows';
import { BLANK_COMPARISON, groupOf, isGroup, partsOf } from '../controls/rule-model';
import { ExpressionField } from '../expression/expression-field';
import { ComparisonRow } from './comparison-row';
import { Verdict } from './verdict';

interface Props {
  rule: Rule;
  path: FieldPath;
  onChange(rule: Rule): void;
}

function Part({ rule, path, onChange }: Props): ReactNode {
  const fault = useFault(path, 'The expression');
  if (isGroup(rule))
    return (
      <div className="rounded-md border border-l-2 border-l-accent p-2">
        <Group {...{ rule, path, onChange }} />
      </div>
    );
  if (typeof rule === 'object') return <ComparisonRow comparison={rule} path={path} onChange={onChange} />;
  return (
    <>
      <ExpressionField
        label="Expression"
        form="condition"
        placeholder="qty * price > 50"
        value={String(rule)}
        onChange={onChange}
      />
      <Fault>{fault}</Fault>
    </>
  );
}

function Group({ rule, path, onChange, isRoot = false }: Props & { isRoot?: boolean }): ReactNode {
  const { match, parts } = partsOf(rule);
  const change = (changed: Rule[]): void => onChange(groupOf(match, changed));
  const fault = useFault([...path, match], 'The group');
  const inner = groupOf(match === 'all' ? 'any' : 'all', [BLANK_COMPARISON]);
  return (
    <div className="flex flex-col gap-2">
      {(parts.length > 1 || !isRoot) && (
        <div className="flex items-center gap-2 text-muted text-small">
          <Segments
            label="Match"
            options={['All', 'Any']}
            value={match === 'all' ? 'All' : 'Any'}
            onChange={(word) => onChange(groupOf(word === 'All' ? 'all' : 'any', parts))}
          />
          of these must hold {parts.length > 0 && <Verdict rule={rule} />}
        </div>
      )}
      <Fault>{fault}</Fault>
      <Rows items={parts} noun="condition" onChange={change}>
        {(part, index, changePart) => (
          <Part rule={part} path={isGroup(rule) ? [...path, match, index] : path} onChange={changePart} />
        )}
      </Rows>
      <div className="flex flex-wrap gap-1">
        <AddButton noun="condition" onClick={() => change([...parts, BLANK_COMPARISON])} />
        <AddButton noun="group" onClick={() => change([...parts, inner])} />
        <AddButton noun="expression" onClick={() => change([...parts, ''])} />
      </div>
    </div>
  );
}

/** Conditions in groups that nest. A rule of one condition is stored without a group. */
export function RuleField(props: FieldProps): ReactNode {
  const { field, path, value, onChange } = props;
  const blank = field.isRequired ? BLANK_COMPARISON : { all: [] };
  function change(rule: Rule): void {
    const { match, parts } = partsOf(rule);
    const [only] = parts;
    const isLone = parts.length === 1 && match === 'all' && only !== undefined && !isGroup(only);
    onChange(only === undefined ? undefined : ((isLone ? only : rule) as Json));
  }
  return (
    <GroupFrame {...props} path={value === undefined ? path : ['none']}>
      <Group isRoot rule={(value as Rule | undefined) ?? blank} path={path} onChange={change} />
    </GroupFrame>
  );
}
