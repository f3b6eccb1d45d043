import { EditorState } from '@codemirror/state';
import { expect, test } from 'vitest';
import { LINE_BREAKS } from './line-breaks';

function entered(mode, doc, insert, userEvent = 'input.paste') {
  const state = EditorState.create({ doc, extensions: LINE_BREAKS[mode] });
  return state.update({ changes: { from: doc.length, insert }, userEvent }).state.doc.toString();
}

test.each([
  ['never', 'inbox/', '\n', 'inbox/'],
  ['never', 'inbox/', 'a.csv\r\n', 'inbox/a.csv'],
  ['never', '', '\none\n\ntwo\n', 'one two'],
  ['onRequest', 'A-7', '\n', 'A-7'],
  ['onRequest', '', 'A-7\r\n', 'A-7'],
  ['onRequest', '', '<a>\n</a>\n', '<a>\n</a>\n'],
  ['onRequest', 'one\ntwo', '\n', 'one\ntwo\n'],
  ['always', 'Dear', '\n', 'Dear\n'],
])('with line breaks %s, %j and then %j is %j', (mode, doc, insert, result) => {
  expect(entered(mode, doc, insert)).toBe(result);
});

test('a stored value keeps its line breaks', () => {
  expect(entered('never', '', 'a\nb', 'set')).toBe('a\nb');
});
