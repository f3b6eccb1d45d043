import { expect, test } from 'vitest';
import { displacedAnswers } from './displaced-answers';

test.each([
  [{ type: 'text' }, { type: 'text', label: 'Other words' }, 'North', undefined],
  [{ type: 'text' }, { type: 'text', name: 'renamed' }, 'North', 'North'],
  [{ type: 'text' }, { type: 'text', name: 'renamed' }, '', undefined],
  [{ type: 'text' }, { type: 'number' }, 'three', 'three'],
  [{ type: 'choice', options: ['A', 'B'] }, { type: 'choice', options: ['A'] }, 'A', undefined],
  [{ type: 'choice', options: ['A', 'B'] }, { type: 'choice', options: ['A'] }, 'B', 'B'],
  [{ type: 'boolean' }, { type: 'text' }, 'true', 'Ticked'],
  [{ type: 'file' }, { type: 'file', name: 'renamed' }, new File(['x'], 'dent.png'), 'dent.png'],
])('when %j becomes %j, the answer %j is handed back as %j', (before, after, answer, text) => {
  const filled = new FormData();
  filled.append('it', answer);
  expect(displacedAnswers([{ name: 'it', ...before }], [{ name: 'it', ...after }], filled)).toEqual(
    text ? [{ label: 'it', text }] : [],
  );
});
