import { type ChangeSpec, EditorState, type Extension, Prec, Transaction } from '@codemirror/state';
import { keymap } from '@codemirror/view';

/**
 * Whether a field takes line breaks. A value of any kind is nearly always one line, yet may be a document: `onRequest`
 * breaks the line at Shift+Enter, and keeps the lines of what is pasted if there are several.
 */
export type LineBreaks = 'never' | 'onRequest' | 'always';

function joined(text: string): string {
  return text
    .split('\n')
    .filter((line) => line.trim() !== '')
    .join(' ');
}

function isOneLine(text: string): boolean {
  return !text.trim().includes('\n');
}

/** Only what a person enters is filtered, so that a stored value is shown as it is. */
function withoutBreaks(appliesTo: (entered: string, state: EditorState) => boolean): Extension {
  return EditorState.transactionFilter.of((transaction) => {
    if (!transaction.isUserEvent('input')) return transaction;
    const entered: { from: number; to: number; insert: string }[] = [];
    transaction.changes.iterChanges((from, to, _start, _end, text) => {
      entered.push({ from, to, insert: text.toString() });
    });
    const broken = entered.filter(({ insert }) => insert.includes('\n'));
    if (!broken.some(({ insert }) => appliesTo(insert, transaction.startState))) return transaction;
    // Enter must not take a selection away either.
    if (broken.every(({ insert }) => insert.trim() === '')) return [];
    const specs: ChangeSpec = entered.map((change) => ({ ...change, insert: joined(change.insert) }));
    const changes = transaction.startState.changes(specs);
    return {
      changes,
      selection: { anchor: changes.mapPos(entered.at(-1)?.to ?? 0, 1) },
      userEvent: transaction.annotation(Transaction.userEvent) ?? 'input',
    };
  });
}

const BREAK_AT_SHIFT_ENTER = keymap.of([
  {
    key: 'Shift-Enter',
    run(view) {
      view.dispatch(view.state.replaceSelection('\n'));
      return true;
    },
  },
]);

export const LINE_BREAKS: Record<LineBreaks, Extension> = {
  never: withoutBreaks(() => true),
  onRequest: [
    withoutBreaks((entered, { doc }) => doc.lines === 1 && isOneLine(entered)),
    Prec.high(BREAK_AT_SHIFT_ENTER),
  ],
  always: [],
};
