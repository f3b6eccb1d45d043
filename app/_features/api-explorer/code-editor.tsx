import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import CodeMirror from '@uiw/react-codemirror';
import { type ReactNode, useMemo } from 'react';

// By the page's own variables, so that it follows light and dark.
const THEME = [
  EditorView.theme({
    '&': { height: '100%', fontSize: 'var(--text-small)' },
    '&.cm-focused': { outline: 'none' },
    '.cm-scroller': { fontFamily: 'var(--font-mono)', lineHeight: '1.6' },
    '.cm-content': { padding: '4px 12px' },
    '.cm-cursor': { borderColor: 'var(--color-ink)' },
    '.cm-selectionBackground': { background: 'var(--color-line-strong) !important' },
    '.cm-tooltip': { background: 'var(--color-surface)', border: '1px solid var(--color-line-strong)' },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: [tags.keyword, tags.comment, tags.punctuation], color: 'var(--color-muted)' },
      { tag: tags.propertyName, color: 'var(--color-accent)' },
      { tag: tags.string, color: 'var(--color-good)' },
      { tag: [tags.number, tags.bool, tags.null, tags.variableName], color: 'var(--color-caution)' },
    ]),
  ),
];

const SETUP = { lineNumbers: false, foldGutter: false, highlightActiveLine: false };

interface Props {
  label: string;
  language: Extension;
  value: string;
  /** Without this it is only for reading. */
  onChange?(value: string): void;
  className: string;
}

export function CodeEditor({ label, language, value, onChange, className }: Props): ReactNode {
  const extensions = useMemo(
    () => [language, EditorView.lineWrapping, EditorView.contentAttributes.of({ 'aria-label': label })],
    [language, label],
  );
  return (
    <div className={`group flex min-h-0 min-w-0 flex-col ${className}`}>
      <h3 className="px-4 pt-2 font-medium text-muted text-small group-focus-within:text-accent">{label}</h3>
      <CodeMirror
        value={value}
        onChange={onChange}
        readOnly={!onChange}
        theme={THEME}
        basicSetup={SETUP}
        indentWithTab={false}
        extensions={extensions}
        className="min-h-0 flex-1"
      />
    </div>
  );
}
