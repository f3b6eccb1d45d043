import { type UseMutationResult, useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { ApiError, graphql, request } from '@/app/_api/graphql';
import { asProcessFile } from '@/app/_features/graph/describe';
import { hasUnpublishedChanges, isSameFile } from '@/engine/compile/same-file';
import type { ProcessFile } from '@/model/process-file';
import type { Session } from '../draft/session';
import { useEditor } from '../state/store';

const PUBLISHED = graphql(
  'query Published($id: ID!) { process(id: $id) { publishedVersion { number file } } }',
);
const PUBLISH = graphql(`
  mutation Publish($id: ID!, $revision: Int!) { publishProcess(id: $id, revision: $revision) { publishedVersion { number } } }
`);

export function usePublished(): { number: number; file: ProcessFile } | null | undefined {
  const id = useEditor((state) => state.processId);
  return useQuery({
    queryKey: ['process', id, 'published'],
    async queryFn() {
      const version = (await request(PUBLISHED, { id })).process?.publishedVersion;
      return version ? { number: version.number, file: asProcessFile(version.file) } : null;
    },
  }).data;
}

/** Saves what is on the canvas, and publishes that revision and no other. */
export function usePublish({ store, autosave }: Session): UseMutationResult<void, Error, void> {
  const client = useQueryClient();
  const { processId: id, say } = store.getState();
  return useMutation({
    async mutationFn() {
      const { file } = store.getState();
      const saved = await autosave.flush();
      if (!saved) throw new Error('The draft is not saved, so nothing was published.');
      if (!isSameFile(saved.file, file))
        throw new Error('The draft changed while it was being saved. Publish again.');
      const { publishProcess } = await request(PUBLISH, { id, revision: saved.revision });
      await client.invalidateQueries({ queryKey: ['process', id] });
      say(`Version ${publishProcess.publishedVersion?.number} is published.`, 'good');
    },
    onError(error) {
      say(error.message, 'bad');
      // Saving again is what finds the other edit, and offers the choice.
      if (error instanceof ApiError && error.code === 'CONFLICT')
        autosave.change({ ...store.getState().file });
    },
  });
}

/** Whether the canvas holds work that no version has. So it does, too, until the published version is known. */
export function useHasUnpublishedWork(): boolean {
  const file = useEditor((state) => state.file);
  const published = usePublished();
  if (file.nodes.length === 0 && !file.notes?.length) return false;
  return hasUnpublishedChanges(file, published?.file);
}
