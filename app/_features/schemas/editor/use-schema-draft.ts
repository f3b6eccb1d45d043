import { useMutation, useQueryClient } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { useEffect, useMemo, useState } from 'react';
import { request } from '@/app/_api/graphql';
import type { Schema } from '@/model/schema';
import { CREATE, type StoredSchema, schemaKey, UPDATE } from '../documents';
import { type Draft, faultsIn, NEW_DRAFT, schemaOf, withSchema } from './draft';

const NO_FAULTS: ReadonlyMap<string, string> = new Map();

export interface SchemaDraft {
  draft: Draft;
  change(draft: Draft): void;
  hasChanges: boolean;
  /** Empty until saving has been tried, so that a blank row is not scolded. */
  faults: ReadonlyMap<string, string>;
  error: Error | null;
  isSaving: boolean;
  save(): void;
  discard(): void;
}

function draftOf(stored: StoredSchema | undefined): Draft {
  if (!stored) return NEW_DRAFT;
  const { name, description, blocks, edges } = stored;
  return withSchema({ ...NEW_DRAFT, name, description }, { blocks, edges } as Schema);
}

export function useSchemaDraft(stored: StoredSchema | undefined): SchemaDraft {
  const router = useRouter();
  const client = useQueryClient();
  // An edit remembers the revision that it began from, so that it cannot overwrite one that came meanwhile.
  const [edit, setEdit] = useState<{ draft: Draft; revision: number | undefined }>();
  const [refusals, setRefusals] = useState(0);
  const saved = useMemo(() => draftOf(stored), [stored]);
  const draft = edit?.draft ?? saved;
  const faults = useMemo(() => (refusals > 0 ? faultsIn(draft) : NO_FAULTS), [refusals, draft]);
  useEffect(() => {
    if (refusals > 0) document.querySelector<HTMLElement>('main [aria-invalid=true]')?.focus();
  }, [refusals]);

  const { mutate, reset, error, isPending, isSuccess } = useMutation({
    async mutationFn(sent: Draft): Promise<StoredSchema> {
      const input = { name: sent.name, description: sent.description, ...schemaOf(sent) };
      if (!stored) return (await request(CREATE, { input })).createSchema;
      return (await request(UPDATE, { id: stored.id, input: { ...input, revision: edit?.revision } }))
        .updateSchema;
    },
    onSuccess(result, sent) {
      client.setQueryData(schemaKey(result.id), result);
      setRefusals(0);
      if (!stored) return router.replace(`/schemas/${result.id}`);
      // What was typed while it was being saved is kept.
      setEdit((now) => (now && now.draft !== sent ? { ...now, revision: result.revision } : undefined));
    },
  });
  const isCreated = !stored && isSuccess;
  return {
    draft,
    change: (changed) => setEdit({ draft: changed, revision: edit?.revision ?? stored?.revision }),
    hasChanges: edit !== undefined && !isCreated,
    faults,
    error,
    isSaving: isPending || isCreated,
    save: () => (faultsIn(draft).size > 0 ? setRefusals(refusals + 1) : mutate(draft)),
    discard() {
      setEdit(undefined);
      setRefusals(0);
      reset();
      void client.invalidateQueries({ queryKey: ['schemas'] });
    },
  };
}
