import { sql } from 'drizzle-orm';
import { pgTable, text } from 'drizzle-orm/pg-core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { systemAtOnce } from '@/db/system';
import { startStack } from '@/testing/stack';
import { instant } from './columns';
import { GivenRows } from './insert-many';
import { prepare } from './statement';

const { platform } = await startStack({ worker: false });

const notes = pgTable('notes', { words: text(), at: instant() });
const given = new GivenRows(notes);
const readBack = prepare(sql`select * from ${given.source()}`, { words: notes.words, at: notes.at });

test('rows reach PostgreSQL as they are, whatever their text', async () => {
  const unit = fc.constantFrom(...'"\\\n\t\u0001{}, nué😀', 'NULL', 'null');
  const row = fc.record({
    words: fc.option(fc.string({ unit, maxLength: 4 })),
    at: fc.option(fc.integer({ min: 0, max: 2 }).map((ms) => new Date(ms))),
  });
  const arrives = async (rows) => {
    expect(await systemAtOnce(platform.db, readBack(given.arraysOf(rows)))).toEqual(rows);
  };
  await fc.assert(fc.asyncProperty(fc.array(row, { maxLength: 4 }), arrives), { seed: 1, numRuns: 300 });
});
