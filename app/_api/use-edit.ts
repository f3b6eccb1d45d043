import { useRef, useState } from 'react';
import { ApiError } from './graphql';
import { describeConflicts, type Edit, type Merge, mergeEdit } from './merge-edit';

type Labels = Partial<Record<string, string>>;

/** The function throws a conflict once. Saving again then replaces the values that its message told of. */
export function useMerge<Values extends object>(labels?: Labels): (edit: Edit<Values>) => Merge<Values> {
  const told = useRef<{ about: string; seen: Partial<Values> }>(null);
  return (edit) => {
    const about = JSON.stringify(edit.opened);
    const seen = told.current?.about === about ? told.current.seen : {};
    const merge = mergeEdit({ ...edit, seen });
    if (Object.keys(merge.conflicts).length === 0) return merge;
    told.current = { about, seen: { ...seen, ...merge.conflicts } };
    throw new ApiError(describeConflicts(merge.conflicts, labels), 'CONFLICT');
  };
}

interface Options<Stored, Values> {
  /** What the form gives for it when nothing is touched. */
  valuesOf(stored: Stored): Values;
  /** Asks the server for it again. */
  reread(stored: Stored): Promise<Stored | null | undefined>;
  labels?: Labels;
}

interface Editing<Stored, Values> {
  /** Draw the fields from this, which stays as it is whatever is fetched meanwhile. */
  opened: Stored;
  /** What to send for the form's values. It throws a conflict, and may only be called for something stored. */
  merge(edited: Values, anchors?: (keyof Values)[]): Promise<Merge<Values> & { current: Values }>;
  /** For a form that stays open after saving: begins again from what is stored, and changes `key`. */
  reopen(): Promise<void>;
  key: number;
}

/** Every form that edits something stored saves through this, so that it never puts back what someone else changed. */
export function useEdit<Stored, Values extends object>(
  stored: Stored,
  { valuesOf, reread, labels }: Options<NonNullable<Stored>, Values>,
): Editing<Stored, Values> {
  const [{ opened, key }, setStart] = useState({ opened: stored, key: 0 });
  const merge = useMerge<Values>(labels);
  async function read(): Promise<NonNullable<Stored>> {
    const found = opened && (await reread(opened));
    if (!found)
      throw new ApiError('While this was open, someone deleted it. Nothing was saved.', 'NOT_FOUND');
    return found;
  }
  return {
    opened,
    key,
    async merge(edited, anchors) {
      const current = valuesOf(await read());
      return {
        ...merge({ opened: valuesOf(opened as NonNullable<Stored>), edited, current, anchors }),
        current,
      };
    },
    reopen: async () => setStart({ opened: await read(), key: key + 1 }),
  };
}
