import { useEffect } from 'react';
import { readFileText } from '../edits/clipboard';
import { addAndSelect, freeSpot, openNode } from './actions';
import { COMMANDS, type Command, isOffered, useEditorHandle } from './commands';

function chordOf({ key, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): string {
  const parts = [
    (ctrlKey || metaKey) && 'Mod',
    altKey && 'Alt',
    shiftKey && 'Shift',
    key.length === 1 ? key.toUpperCase() : key,
  ];
  return parts.filter(Boolean).join('+');
}

function isTakenElsewhere({ target }: Event): boolean {
  return (
    target instanceof Element &&
    target.closest('input, textarea, select, dialog, [role=dialog], [role=menu]') !== null
  );
}

export function useShortcuts(): void {
  const readEditor = useEditorHandle();
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      const editor = readEditor();
      if (editor.overlay || isTakenElsewhere(event)) return;
      const [chord, target] = [chordOf(event), event.target as HTMLElement];
      if (chord === 'Enter' && target.closest('button, a')) return;
      if (chord === 'Mod+C' && getSelection()?.toString()) return;
      if (chord === 'Escape') editor.select([]);
      if (chord === 'Enter' && target.matches('.react-flow__node-card')) {
        event.preventDefault();
        return void openNode(editor, target.dataset.id ?? '');
      }
      const command = Object.values<Command>(COMMANDS).find(({ keys }) => keys?.includes(chord));
      if (!command || !isOffered(command, editor)) return;
      event.preventDefault();
      command.run(editor);
    }
    // Only this event gives a page the clipboard without asking, and without HTTPS.
    function onPaste(event: ClipboardEvent): void {
      const editor = readEditor();
      const text = event.clipboardData?.getData('text/plain');
      if (!text || editor.overlay || isTakenElsewhere(event)) return;
      addAndSelect(editor, () => readFileText(text, 'What you pasted'), freeSpot(editor));
    }
    const listening = new AbortController();
    // Before React, or the key that closes a dialog would also be taken for a shortcut.
    addEventListener('keydown', onKeyDown, { signal: listening.signal, capture: true });
    addEventListener('paste', onPaste, { signal: listening.signal });
    return () => listening.abort();
  }, [readEditor]);
}
