import { useReactFlow } from '@xyflow/react';
import { useCallback } from 'react';
import { copy } from '@/app/_ui/copy';
import type { MenuItem } from '@/app/_ui/menu';
import { toggleDisabled } from '../edits/change';
import { tidy } from '../edits/placing';
import { useEditorStore } from '../state/store';
import {
  addNote,
  chosenAsText,
  chosenNodes,
  download,
  duplicate,
  type EditorHandle,
  fitSoon,
  idsIn,
  nextSlot,
  openNode,
  removeChosen,
} from './actions';

export interface Command {
  title: string;
  /** `Mod` is Ctrl, or ⌘ on a Mac. The first is the one that menus show. */
  keys?: string[];
  /** It is offered to those who may only read, too. */
  reads?: true;
  when?(editor: EditorHandle): boolean;
  run(editor: EditorHandle): void;
}

const hasChoice = ({ selection }: EditorHandle): boolean => selection.size > 0;
const hasOneNode = (editor: EditorHandle): boolean => chosenNodes(editor).length === 1;
const theNode = (editor: EditorHandle): string => chosenNodes(editor)[0] ?? '';

export const COMMANDS = {
  open: {
    title: 'Open',
    keys: ['Enter'],
    reads: true,
    when: hasOneNode,
    run: (editor) => openNode(editor, theNode(editor)),
  },
  add: {
    title: 'Add a node…',
    keys: ['N'],
    run: (editor) => editor.show({ kind: 'palette', slot: nextSlot(editor) }),
  },
  connect: {
    title: 'Connect to…',
    keys: ['C'],
    when: hasOneNode,
    run: (editor) => editor.show({ kind: 'connect', from: theNode(editor) }),
  },
  disable: {
    title: 'Disable or enable',
    keys: ['D'],
    when: (editor) => chosenNodes(editor).length > 0,
    run: ({ edit, selection }) => edit((file) => toggleDisabled(file, selection)),
  },
  duplicate: { title: 'Duplicate', keys: ['Mod+D'], when: hasChoice, run: duplicate },
  copy: {
    title: 'Copy',
    keys: ['Mod+C'],
    reads: true,
    when: hasChoice,
    run: (editor) => void copy(chosenAsText(editor)),
  },
  cut: {
    title: 'Cut',
    keys: ['Mod+X'],
    when: hasChoice,
    run: (editor) => void copy(chosenAsText(editor)).then(() => removeChosen(editor)),
  },
  remove: { title: 'Delete', keys: ['Delete', 'Backspace'], when: hasChoice, run: removeChosen },
  note: { title: 'Add a note', keys: ['Shift+N'], run: addNote },
  undo: { title: 'Undo', keys: ['Mod+Z'], when: ({ past }) => past.length > 0, run: ({ undo }) => undo() },
  redo: {
    title: 'Redo',
    keys: ['Mod+Shift+Z', 'Mod+Y'],
    when: ({ future }) => future.length > 0,
    run: ({ redo }) => redo(),
  },
  selectAll: {
    title: 'Select all',
    keys: ['Mod+A'],
    reads: true,
    run: ({ select, file }) => select(idsIn(file)),
  },
  tidy: { title: 'Tidy up', keys: ['T'], run: (editor) => editor.edit(tidy) && fitSoon(editor) },
  fit: { title: 'Fit to view', keys: ['F'], reads: true, run: fitSoon },
  unpin: {
    title: 'Unpin all data',
    reads: true,
    when: ({ pins }) => Object.keys(pins).length > 0,
    run: ({ pins, pin }) => {
      for (const id of Object.keys(pins)) pin(id, undefined);
    },
  },
  settings: { title: 'Process settings…', reads: true, run: ({ show }) => show({ kind: 'settings' }) },
  history: { title: 'Version history…', reads: true, run: ({ show }) => show({ kind: 'history' }) },
  import: { title: 'Import a file…', run: ({ show }) => show({ kind: 'import' }) },
  export: { title: 'Export the file', reads: true, run: ({ file }) => download(file) },
  menu: {
    title: 'Commands and shortcuts',
    keys: ['Mod+K'],
    reads: true,
    run: ({ show }) => show({ kind: 'commands' }),
  },
} satisfies Record<string, Command>;

export function isOffered({ reads, when }: Command, editor: EditorHandle): boolean {
  return (reads || !editor.isReadOnly) && (when?.(editor) ?? true);
}

export function hintOf({ keys = [] }: Command): string | undefined {
  const [first] = keys;
  return /Mac|iP/.test(navigator.platform)
    ? first?.replace('Mod+', '⌘').replace('Shift+', '⇧')
    : first?.replace('Mod', 'Ctrl');
}

export function itemsOf(commands: Command[], editor: EditorHandle): MenuItem[] {
  return commands
    .filter((command) => isOffered(command, editor))
    .map((command) => ({ title: command.title, hint: hintOf(command), run: () => command.run(editor) }));
}

/** Gives a function that reads the editor as it is at that moment. */
export function useEditorHandle(): () => EditorHandle {
  const store = useEditorStore();
  const flow = useReactFlow();
  return useCallback(() => ({ ...store.getState(), flow }), [store, flow]);
}
