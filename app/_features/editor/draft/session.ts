import { ApiError, graphql, request } from '@/app/_api/graphql';
import { asProcessFile } from '@/app/_features/graph/describe';
import type { Json } from '@/lib/json';
import { createEditorStore, type EditorStore, livePins } from '../state/store';
import { Autosave, type Draft } from './autosave';
import { keepPins, readPins } from './browser-storage';
import { openUnsavedWork, type UnsavedWork } from './unsaved-work';

const DRAFT = graphql('query Draft($id: ID!) { process(id: $id) { draft draftRevision } }');
const SAVE = graphql(`
  mutation SaveDraft($id: ID!, $file: JSON!, $revision: Int!) {
    saveDraft(id: $id, file: $file, revision: $revision) { draftRevision }
  }
`);

export interface Session {
  store: EditorStore;
  autosave: Autosave;
  unsaved: UnsavedWork;
  close(): void;
}

export async function readDraft(id: string): Promise<Draft | null> {
  const { process } = await request(DRAFT, { id });
  return process && { file: asProcessFile(process.draft), revision: process.draftRevision };
}

/** Ties an editor's store to the server and to the browser's storage. */
export function openSession(id: string, draft: Draft, isReadOnly: boolean): Session {
  const unsaved = openUnsavedWork(id, draft);
  const autosave = new Autosave(draft, {
    keep: unsaved.keep,
    save: async ({ file, revision }) =>
      (await request(SAVE, { id, file: file as Json, revision })).saveDraft.draftRevision,
    read: async () =>
      (await readDraft(id)) ?? Promise.reject(new ApiError('This process has been deleted.', 'NOT_FOUND')),
  });
  const resumed = isReadOnly ? undefined : unsaved.own;
  if (resumed) autosave.resume(resumed);
  const file = resumed?.file ?? draft.file;
  const stored = readPins(id);
  const pins = livePins({ file, pins: stored });
  keepPins(id, pins, stored);
  const store = createEditorStore({
    processId: id,
    isReadOnly,
    file,
    pins,
  });

  const unsubscribe = store.subscribe((state, before) => {
    if (state.file !== before.file) autosave.change(state.file);
    // A run's data must not outlast retention, nor replace the pins that were made by hand.
    const ofRun = Object.entries(state.runPins).filter(([node, output]) => state.pins[node] === output);
    const unchanged = { ...before.pins, ...Object.fromEntries(ofRun) };
    if (state.pins !== before.pins && !keepPins(id, state.pins, unchanged))
      state.say(
        'The pinned data is too large for this browser to keep, so it lasts until you leave the page.',
        'bad',
      );
  });
  function warnIfUnsaved(event: BeforeUnloadEvent): void {
    if (autosave.status.getState().kind !== 'saved') event.preventDefault();
  }
  addEventListener('beforeunload', warnIfUnsaved);
  return {
    store,
    autosave,
    unsaved,
    close() {
      unsubscribe();
      removeEventListener('beforeunload', warnIfUnsaved);
      autosave.stop();
      unsaved.close();
    },
  };
}
