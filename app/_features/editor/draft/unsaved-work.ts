import { createStore, type StoreApi } from 'zustand';
import { isSameFile } from '@/engine/compile/same-file';
import type { Draft } from './autosave';
import { prefixOf, readAll, write } from './browser-storage';

export interface UnsavedWork {
  /** What this same tab left, before a reload or a visit to another page. */
  own: Draft | undefined;
  /** What other tabs had not saved when this page opened, by key. They may be open still, so it is only offered. */
  others: StoreApi<[key: string, Draft][]>;
  keep(draft: Draft | undefined): boolean;
  discard(key: string): void;
  close(): void;
}

const ofThisTab = (): Storage => sessionStorage;

/** Each page keeps its unsaved work under a key of its own, and on leaving tells the key to its tab's next page. */
export function openUnsavedWork(processId: string, saved: Draft): UnsavedWork {
  const prefix = `${prefixOf(processId)}unsaved:`;
  const handoverKey = `${prefixOf(processId)}left`;
  const key = `${prefix}${Date.now()}:${Math.random()}`;
  let leftKey = readAll<string>(handoverKey, ofThisTab)[0]?.[1];
  // A page that is closed during a save never learns that it arrived.
  for (const [each, { file }] of readAll<Draft>(prefix))
    if (isSameFile(file, saved.file)) write(each, undefined);
  const found = readAll<Draft>(prefix).sort(([a], [b]) => b.localeCompare(a));
  const others = createStore(() => found.filter(([each]) => each !== leftKey));

  // A duplicated tab gets a copy of the session's storage, so the key is there only while no page has it open.
  const handOver = (): boolean => write(handoverKey, key, ofThisTab);
  const reclaim = (): boolean => write(handoverKey, undefined, ofThisTab);
  const refresh = (): void => {
    const offered = new Set(others.getState().map(([each]) => each));
    if (offered.size > 0)
      others.setState(
        readAll<Draft>(prefix).filter(([each]) => offered.has(each)),
        true,
      );
  };
  const listeners = Object.entries({ pagehide: handOver, pageshow: reclaim, storage: refresh });
  reclaim();
  for (const [event, listener] of listeners) addEventListener(event, listener);

  return {
    own: found.find(([each]) => each === leftKey)?.[1],
    others,
    keep(draft) {
      const isKept = write(key, draft);
      if (isKept && leftKey) write(leftKey, undefined);
      if (isKept) leftKey = undefined;
      return isKept;
    },
    discard(other) {
      write(other, undefined);
      refresh();
    },
    close() {
      for (const [event, listener] of listeners) removeEventListener(event, listener);
      handOver();
    },
  };
}
