import { acceptCompletion, autocompletion, type Completion, startCompletion } from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import { Decoration, EditorView, keymap } from '@codemirror/view';
import { type Suggestion, suggestAt } from './completion';
import { dropped } from './context';
import type { Environment } from './environment';
import type { Fault } from './inspect';
import { blockAt, type Form, highlights } from './reading';

const BOOSTS = { field: 30, node: 20, name: 10, function: 0 };

/** Writes an expression at the selection or at `position`, in braces unless it is inside some. */
export function insertExpression(view: EditorView, form: Form, expression: string, position?: number): void {
  const { from, to } = position === undefined ? view.state.selection.main : { from: position, to: position };
  const insert = blockAt(view.state.doc.toString(), form, from) ? expression : `{{ ${expression} }}`;
  view.dispatch({ changes: { from, to, insert }, selection: { anchor: from + insert.length } });
  view.focus();
}

function completionOf({ label, type, detail, info, text = label, replacesDot }: Suggestion): Completion {
  return {
    label,
    detail,
    ...(info && { info }),
    boost: BOOSTS[type],
    apply(view, _completion, start, to) {
      const from = replacesDot && view.state.sliceDoc(start - 2, start) !== '?.' ? start - 1 : start;
      view.dispatch({ changes: { from, to, insert: text }, selection: { anchor: from + text.length } });
    },
  };
}

/** `{{` gets its `}}`, which typing then steps over. */
function pairBraces(view: EditorView, from: number, to: number, typed: string): boolean {
  const source = view.state.doc.toString();
  const unclosed = source.split('{').length - source.split('}').length;
  if (typed === '{' && source[from - 1] === '{' && source[from - 2] !== '{' && unclosed === 1) {
    view.dispatch({ changes: { from, to, insert: '{}}' }, selection: { anchor: from + 1 } });
    startCompletion(view);
    return true;
  }
  if (typed !== '}' || from !== to || source[from] !== '}' || unclosed > 0) return false;
  view.dispatch({ selection: { anchor: from + 1 } });
  return true;
}

export function expressionLanguage(form: Form, env: () => Environment): Extension {
  return [
    EditorView.outerDecorations.compute(['doc'], ({ doc }) =>
      Decoration.set(
        highlights(doc.toString(), form).map(({ role, start, end }) =>
          Decoration.mark({ class: `cm-${role}` }).range(start, end),
        ),
      ),
    ),
    autocompletion({
      icons: false,
      override: [
        ({ state, pos, explicit }) => {
          const found = suggestAt(state.doc.toString(), pos, form, env());
          const isInvited =
            explicit || (found && found.from < pos) || /([.|"']|\{\{ |\| )$/.test(state.sliceDoc(0, pos));
          return found && isInvited ? { from: found.from, options: found.options.map(completionOf) } : null;
        },
      ],
    }),
    keymap.of([{ key: 'Tab', run: acceptCompletion }]),
    EditorView.inputHandler.of(pairBraces),
    EditorView.domEventHandlers({
      click: (_event, view) =>
        void (form !== 'template' && view.state.doc.length === 0 && startCompletion(view)),
      drop(event, view) {
        const picked = dropped(event.dataTransfer);
        if (picked) insertExpression(view, form, picked.expression, view.posAtCoords(event, false));
        return picked !== undefined;
      },
    }),
  ];
}

export function underline(fault: Fault | undefined): Extension {
  if (!fault) return [];
  return EditorView.decorations.compute(['doc'], ({ doc }) => {
    const to = Math.min(fault.span.end, doc.length);
    // What is missing has no width, so the character before it is marked.
    const from = Math.max(0, Math.min(fault.span.start, to - 1));
    return Decoration.set(
      from < to ? Decoration.mark({ class: `cm-${fault.severity}` }).range(from, to) : [],
    );
  });
}
