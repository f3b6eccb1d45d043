import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import CodeMirror, { minimalSetup } from '@uiw/react-codemirror';
import { type ReactNode, useCallback, useMemo, useRef } from 'react';
import type { Wiring } from '../controls/frame';
import { LINE_BREAKS, type LineBreaks } from './line-breaks';

const colour = (name: string): string => `var(--color-${name})`;
const wavy = (name: string): Record<string, string> => ({
  textDecoration: `underline wavy ${colour(name)}`,
  textUnderlineOffset: '3px',
  textDecorationSkipInk: 'none',
});

const LOOK = [
  EditorView.theme({
    '&': { fontSize: 'var(--text-small)', maxHeight: '28rem' },
    '&.cm-focused': { outline: 'none' },
    '.cm-scroller': { fontFamily: 'var(--font-mono)', lineHeight: '20px' },
    '.cm-content': { padding: '5px 0', caretColor: colour('ink'), outline: 'none' },
    '.cm-line': { padding: '0 4px 0 10px' },
    '.cm-placeholder': {
      color: colour('muted'),
      fontFamily: 'var(--font-sans)',
      fontSize: 'var(--text-body)',
    },
    '.cm-reference': {
      color: colour('accent'),
      background: `color-mix(in srgb, ${colour('accent')} 10%, transparent)`,
      borderRadius: '4px',
      padding: '1px 3px',
    },
    '.cm-function, .cm-keyword': { fontWeight: '600' },
    '.cm-text': { color: colour('good') },
    '.cm-number, .cm-keyword': { color: colour('caution') },
    '.cm-brace': { color: colour('muted') },
    '.cm-error': wavy('bad'),
    '.cm-warning': wavy('caution'),
    '.cm-tooltip': {
      background: colour('surface'),
      border: `1px solid ${colour('line-strong')}`,
      borderRadius: '6px',
      boxShadow: '0 6px 20px #0002',
    },
    '.cm-tooltip.cm-tooltip-autocomplete > ul': {
      fontFamily: 'var(--font-mono)',
      maxWidth: 'min(26rem, 90vw)',
      maxHeight: '14rem',
      padding: '4px',
    },
    '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '4px 6px', borderRadius: '4px' },
    '.cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]': {
      background: colour('hover'),
      color: colour('ink'),
    },
    '.cm-completionDetail': { color: colour('muted'), fontStyle: 'normal', marginLeft: '12px' },
    '.cm-completionMatchedText': { textDecoration: 'none', color: colour('accent') },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.string, color: colour('good') },
      { tag: [tags.number, tags.bool, tags.null], color: colour('caution') },
    ]),
  ),
  minimalSetup({ drawSelection: false, syntaxHighlighting: false }),
  EditorView.lineWrapping,
];

export interface CodeBoxProps {
  label: string;
  value: string;
  onChange(text: string): void;
  placeholder?: string | undefined;
  /** Without this, it is one line. */
  lineBreaks?: LineBreaks | undefined;
  wiring?: Partial<Wiring> | undefined;
  /** Keep it the same between renders, or the editor is set up anew. */
  extension?: Extension;
  onView?(view: EditorView): void;
  onFocus?(): void;
  /** Buttons at its right end. */
  children?: ReactNode;
}

/** A CodeMirror editor that looks like the other controls. */
export function CodeBox(props: CodeBoxProps): ReactNode {
  const { label, value, placeholder = '', lineBreaks = 'never', extension, children } = props;
  const { 'aria-invalid': isInvalid = false, 'aria-describedby': describedBy } = props.wiring ?? {};
  const latest = useRef(props);
  latest.current = props;
  const onChange = useCallback((text: string) => latest.current.onChange(text), []);
  const extensions = useMemo(() => {
    const attributes = {
      'aria-label': label,
      'aria-invalid': String(isInvalid),
      'aria-multiline': String(lineBreaks !== 'never'),
      tabindex: '0',
    };
    const described = describedBy ? { ...attributes, 'aria-describedby': describedBy } : attributes;
    return [extension ?? [], LOOK, LINE_BREAKS[lineBreaks], EditorView.contentAttributes.of(described)];
  }, [label, isInvalid, describedBy, extension, lineBreaks]);
  return (
    <div
      className={`flex min-w-0 items-start rounded-md border bg-surface outline-accent outline-offset-1 has-[.cm-focused]:outline-2 ${isInvalid ? 'border-bad' : 'border-line-strong'}`}
    >
      <CodeMirror
        className="min-h-[30px] min-w-0 flex-1"
        theme="none"
        basicSetup={false}
        indentWithTab={false}
        value={value}
        placeholder={placeholder}
        extensions={extensions}
        onChange={onChange}
        onFocus={props.onFocus}
        onCreateEditor={(view) => latest.current.onView?.(view)}
      />
      {children}
    </div>
  );
}
