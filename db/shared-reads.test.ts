import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { SharedReads } from './shared-reads';

function slowSource() {
  const queries = [];
  const read = () => {
    queries.push(Promise.withResolvers());
    return queries.at(-1).promise;
  };
  return { queries, read };
}

test('callers who ask together share one query, and other subjects have their own', async () => {
  const reads = new SharedReads();
  let queries = 0;
  const read = async () => ++queries;
  const results = await Promise.all(['a', 'a', 'b', 'a'].map((subject) => reads.share(subject, read)));
  expect(results).toEqual([1, 1, 2, 1]);
  expect(await reads.share('a', read)).toBe(3);
});

test('nobody is given a query that began before they asked, nor its failure', async () => {
  const reads = new SharedReads();
  const { queries, read } = slowSource();
  const early = reads.share('key', read);
  await expect.poll(() => queries.length).toBe(1);
  const late = [reads.share('key', read), reads.share('key', read)];
  await setImmediate();
  expect(queries).toHaveLength(1);

  queries[0].reject(new Error('Lost.'));
  await expect(early).rejects.toThrow('Lost.');
  await expect.poll(() => queries.length).toBe(2);
  queries[1].resolve('revoked');
  expect(await Promise.all(late)).toEqual(['revoked', 'revoked']);
});
