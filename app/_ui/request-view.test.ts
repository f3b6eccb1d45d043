import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { expect, test } from 'vitest';
import { RequestView } from './request-view';

const shown = (rows) =>
  renderToStaticMarkup(createElement(RequestView, { request: { table: 'orders', rows } }));

test("an insert's only row is open at first, and several rows are folded", () => {
  expect(shown([{ sku: 'A-1' }])).toContain('A-1');
  expect(shown([{ sku: 'A-1' }, { sku: 'B-2' }])).not.toContain('A-1');
});
