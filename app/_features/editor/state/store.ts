import { createContext, useContext } from 'react';
import { createStore, type StoreApi, useStore } from 'zustand';
import type { NodeState } from '@/app/_features/graph/node-card';
import type { Status } from '@/app/_ui/status';
import type { Json } from '@/lib/json';
import type { ProcessFile } from '@/model/process-file';
import type { Slot } from '../edits/add';
import { renameNode } from '../edits/names';
import type { Names } from '../edits/references';
import { EditRefusal } from '../edits/refusal';

export type Pins = Record<string, Json>;

/** Of one node. A test can be given only so many in all, and a folder's download may hold more. */
const MAX_PINNED_FILES = 50;

type Overlay =
  | { kind: 'node'; id: string }
  | { kind: 'palette'; slot: Slot }
  | { kind: 'connect'; from: string }
  | { kind: 'commands' | 'history' | 'settings' | 'import' | 'conflict' };

export interface EditorState {
  processId: string;
  isReadOnly: boolean;
  file: ProcessFile;
  past: ProcessFile[];
  future: ProcessFile[];
  /** The ids of nodes, notes and edges. */
  selection: ReadonlySet<string>;
  overlay: Overlay | undefined;
  pins: Pins;
  /** The ids of the files that pinned nodes put out. They expire, so they are not kept with the pins. */
  pinnedFiles: Record<string, string[]>;
  /** The pins that hold the data of a run that is being debugged. */
  runPins: Pins;
  /** The files that the trigger brings in a test. */
  sampleFiles: { id: string; name: string }[];
  /** How the nodes fared in a run or a test. */
  outcome: { title: string; status: Status; runId?: string; states: NodeState[] } | undefined;
  message: { text: string; tone: 'good' | 'bad' } | undefined;
  /** Gives whether it was made; a refusal is shown. Quick edits of one `series` are undone together. */
  edit(change: (file: ProcessFile) => ProcessFile, series?: string): boolean;
  undo(): void;
  redo(): void;
  /** Gives the reason if the names are refused. */
  rename(id: string, names: Names): string | undefined;
  pin(id: string, output: Json | undefined, files?: string[]): void;
  select(ids: Iterable<string>): void;
  show(overlay: Overlay | undefined): void;
  say(text: string, tone: 'good' | 'bad'): void;
}

export type EditorStore = StoreApi<EditorState>;

const UNDO_STEPS = 200;
const SERIES_MS = 1_500;

export function createEditorStore(
  initial: Pick<EditorState, 'processId' | 'isReadOnly' | 'file' | 'pins'>,
): EditorStore {
  let last: { series: string | undefined; at: number } | undefined;

  return createStore<EditorState>((set, get) => ({
    ...initial,
    pinnedFiles: {},
    runPins: {},
    sampleFiles: [],
    past: [],
    future: [],
    selection: new Set(),
    overlay: undefined,
    outcome: undefined,
    message: undefined,

    edit(change, series) {
      const { file, past, isReadOnly, say } = get();
      try {
        if (isReadOnly) throw new EditRefusal('You may look at this process, but not change it.');
        const changed = change(file);
        const continues = series !== undefined && series === last?.series && Date.now() - last.at < SERIES_MS;
        last = { series, at: Date.now() };
        set({ file: changed, past: continues ? past : [...past.slice(-UNDO_STEPS), file], future: [] });
        return true;
      } catch (error) {
        if (!(error instanceof EditRefusal)) throw error;
        say(error.message, 'bad');
        return false;
      }
    },
    undo() {
      const { file, past, future } = get();
      last = undefined;
      if (past.length > 0) set({ file: past.at(-1), past: past.slice(0, -1), future: [file, ...future] });
    },
    redo() {
      const { file, past, future } = get();
      last = undefined;
      if (future.length > 0) set({ file: future[0], past: [...past, file], future: future.slice(1) });
    },
    rename(id, names) {
      const { file, edit, pins, overlay } = get();
      try {
        const renamed = renameNode(file, id, names);
        if (!edit(() => renamed)) return get().message?.text;
      } catch (error) {
        if (error instanceof EditRefusal) return error.message;
        throw error;
      }
      // The pin stays under the old id too, for an undo to find.
      if (Object.hasOwn(pins, id)) get().pin(names.id, pins[id], get().pinnedFiles[id]);
      if (overlay?.kind === 'node' && overlay.id === id)
        set({ overlay: { kind: 'node', id: names.id }, selection: new Set([names.id]) });
      return undefined;
    },
    pin(id, output, files = []) {
      const { [id]: _, ...others } = get().pins;
      const { [id]: _files, ...otherFiles } = get().pinnedFiles;
      set({
        pins: output === undefined ? others : { ...others, [id]: output },
        pinnedFiles:
          files.length > 0 ? { ...otherFiles, [id]: files.slice(0, MAX_PINNED_FILES) } : otherFiles,
      });
    },
    select: (ids) => set({ selection: new Set(ids) }),
    show: (overlay) => set({ overlay }),
    say: (text, tone) => set({ message: { text, tone } }),
  }));
}

/** Without those of nodes that are gone. */
export function livePins({ file, pins }: Pick<EditorState, 'file' | 'pins'>): Pins {
  return Object.fromEntries(Object.entries(pins).filter(([id]) => file.nodes.some((node) => node.id === id)));
}

export const EditorContext = createContext<EditorStore | undefined>(undefined);

export function useEditorStore(): EditorStore {
  return useContext(EditorContext) as EditorStore;
}

export function useEditor<Slice>(select: (state: EditorState) => Slice): Slice {
  return useStore(useEditorStore(), select);
}
