import { expect, onTestFinished, test } from 'vitest';
import { ApiError } from '@/app/_api/graphql';
import { Autosave } from './autosave';

const named = (name) => ({ format: 1, name, nodes: [], edges: [] });

function setUp() {
  const world = { draft: { file: named('first'), revision: 1 }, kept: undefined, losesReplies: false };
  const autosave = new Autosave(world.draft, {
    async save({ file, revision }) {
      if (revision !== world.draft.revision) throw new ApiError('Changed.', 'CONFLICT');
      world.draft = { file: structuredClone(file), revision: revision + 1 };
      if (world.losesReplies) throw new ApiError('No answer.', 'UNAVAILABLE');
      return revision + 1;
    },
    read: async () => world.draft,
    keep(draft) {
      world.kept = draft;
      return true;
    },
  });
  onTestFinished(() => autosave.stop());
  return { world, autosave };
}

test("a save whose reply was lost is not taken for someone else's", async () => {
  const { world, autosave } = setUp();
  world.losesReplies = true;
  autosave.change(named('second'));
  expect(await autosave.flush()).toBeUndefined();
  expect(world.kept.file.name).toBe('second');

  world.losesReplies = false;
  autosave.change(named('third'));
  expect(await autosave.flush()).toEqual({ file: named('third'), revision: 3 });
  expect(world.kept).toBeUndefined();
});

test('work left from an older revision waits for a choice', async () => {
  const { world, autosave } = setUp();
  autosave.resume({ file: named('mine'), revision: 0 });
  await autosave.flush();
  expect(autosave.status.getState()).toEqual({
    kind: 'conflict',
    theirs: { file: named('first'), revision: 1 },
  });
  expect(world.kept).toEqual({ file: named('mine'), revision: 0 });
});
