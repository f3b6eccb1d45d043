import { expect, test, vi } from 'vitest';
import { OnFirstUse } from './on-first-use';

test('it is opened once for all who ask, and not for closing', async () => {
  const open = vi.fn(async () => 'open');
  const thing = new OnFirstUse(open);
  expect(await thing.ifUsed()).toBeUndefined();
  expect(await Promise.all([thing.get(), thing.get(), thing.ifUsed()])).toEqual(['open', 'open', 'open']);
  expect(open).toHaveBeenCalledTimes(1);
});

test('a failure to open it is not remembered', async () => {
  const thing = new OnFirstUse(
    vi.fn().mockRejectedValueOnce(new Error('Not yet.')).mockResolvedValue('open'),
  );
  await expect(thing.get()).rejects.toThrow('Not yet.');
  expect(await thing.get()).toBe('open');
});
