import { autocompletion, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import {
  bracketMatching,
  HighlightStyle,
  indentOnInput,
  indentUnit,
  syntaxHighlighting,
} from '@codemirror/language';
import { type Extension, Prec } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { type ReactNode, useEffect, useState } from 'react';
import type { FormHint, Syntax } from '@/model/form-hints';
import { type FieldProps, Frame } from '../controls/frame';
import { CodeBox } from '../expression/code-box';
import { ExpressionField } from '../expression/expression-field';

const TYPING = [closeBrackets(), autocompletion({ icons: false }), Prec.high(keymap.of(closeBracketsKeymap))];

const GRAMMARS: Record<Syntax, () => Promise<Extension>> = {
  javascript: async () => [(await import('@codemirror/lang-javascript')).javascript(), TYPING],
  python: async () => [(await import('@codemirror/lang-python')).python(), indentUnit.of('    '), TYPING],
  sql: async () => (await import('@codemirror/lang-sql')).sql(),
  json: async () => (await import('@codemirror/lang-json')).json(),
};

export const CODE_LOOK = [
  lineNumbers(),
  bracketMatching(),
  indentOnInput(),
  EditorView.theme({
    '.cm-content, .cm-gutter': { minHeight: '10rem' },
    '.cm-gutters': { background: 'none', border: 'none', color: 'var(--color-muted)' },
    '.cm-lineNumbers .cm-gutterElement': { minWidth: '28px' },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.keyword, color: 'var(--color-accent)' },
      { tag: tags.comment, color: 'var(--color-muted)' },
      { tag: tags.regexp, color: 'var(--color-good)' },
      { tag: tags.function(tags.definition(tags.variableName)), fontWeight: '600' },
    ]),
  ),
];

function useGrammar(syntax: Syntax): Extension {
  const [extension, setExtension] = useState<Extension>(CODE_LOOK);
  useEffect(() => {
    let isWanted = true;
    // Without its grammar the code is still there to edit, in one colour.
    GRAMMARS[syntax]().then(
      (grammar) => isWanted && setExtension([CODE_LOOK, grammar]),
      () => {},
    );
    return () => {
      isWanted = false;
    };
  }, [syntax]);
  return extension;
}

function isSyntax(name: unknown): name is Syntax {
  return typeof name === 'string' && Object.hasOwn(GRAMMARS, name);
}

/** An editor with line numbers and highlighting. In a template, such as a query, `{{ }}` works as elsewhere. */
export function CodeField(props: FieldProps & NonNullable<FormHint['code']>): ReactNode {
  const { field, siblings, from = '', starters } = props;
  const named = siblings?.[from];
  const syntax = isSyntax(named) ? named : props.syntax;
  const starter = starters?.[syntax] ?? '';
  const box = {
    label: field.label,
    value: String(props.value ?? starter),
    placeholder: field.hint.placeholder,
    lineBreaks: 'always' as const,
    extension: useGrammar(syntax),
    onChange: (text: string) => props.onChange(text === starter ? undefined : text),
  };
  return (
    <Frame {...props}>
      {(wiring) =>
        field.control.kind === 'value' ? (
          <ExpressionField form="template" hidesResult={syntax === 'sql'} {...box} wiring={wiring} />
        ) : (
          <CodeBox {...box} wiring={wiring} />
        )
      }
    </Frame>
  );
}
