import type { EditorView } from '@codemirror/view';
import { type ReactNode, useContext, useId, useMemo, useRef } from 'react';
import { CodeBox, type CodeBoxProps } from './code-box';
import { TargetContext, useEnvironment } from './context';
import { abbreviate } from './environment';
import { expressionLanguage, insertExpression, underline } from './extensions';
import { inspect } from './inspect';
import type { Form } from './reading';
import { VariablePicker } from './variable-picker';

type Props = Omit<CodeBoxProps, 'onView' | 'onFocus'> & {
  form: Form;
  /** For text into which values are not written, such as SQL, where a preview would mislead. */
  hidesResult?: boolean;
};

/** Text that may hold expressions. Below it stands what it gives for the sample, or what is wrong with it. */
export function ExpressionField({ form, hidesResult, children, extension: given, ...box }: Props): ReactNode {
  const env = useEnvironment();
  const latestEnv = useRef(env);
  latestEnv.current = env;
  const view = useRef<EditorView>(undefined);
  const target = useContext(TargetContext);
  const resultId = useId();

  const { value, fault } = useMemo(() => inspect(box.value, form, env), [box.value, form, env]);
  const language = useMemo(() => expressionLanguage(form, () => latestEnv.current), [form]);
  const extension = useMemo(() => [language, underline(fault), given ?? []], [language, fault, given]);
  const insert = (expression: string): void =>
    view.current && insertExpression(view.current, form, expression);
  const faultColour = fault?.severity === 'error' ? 'text-bad' : 'text-caution';

  return (
    <div className="min-w-0">
      <CodeBox
        {...box}
        wiring={{
          'aria-invalid': box.wiring?.['aria-invalid'] || fault?.severity === 'error',
          'aria-describedby': `${resultId} ${box.wiring?.['aria-describedby'] ?? ''}`.trim(),
        }}
        extension={extension}
        onView={(created) => {
          view.current = created;
        }}
        onFocus={() => {
          if (target) target.current = ({ expression }) => insert(expression);
        }}
      >
        {children}
        <VariablePicker onPick={insert} />
      </CodeBox>
      <p
        id={resultId}
        aria-live="polite"
        className={`wrap-anywhere mt-1 text-small empty:hidden ${fault ? faultColour : 'line-clamp-2 font-mono text-muted'}`}
      >
        {fault?.message ?? (value === undefined || hidesResult ? undefined : `= ${abbreviate(value)}`)}
      </p>
    </div>
  );
}
