import { expect, test } from 'vitest';
import { describeConflicts, mergeEdit } from './merge-edit';

const opened = { name: 'Acme', runDays: 30, hosts: ['a'] };
const merge = (mine, theirs, rest = {}) =>
  mergeEdit({ opened, edited: { ...opened, ...mine }, current: { ...opened, ...theirs }, ...rest });

test('a field that was not touched keeps what someone else saved', () => {
  expect(merge({ name: 'Beta', hosts: ['a'] }, { runDays: null, hosts: ['b'] })).toEqual({
    changes: { name: 'Beta' },
    merged: { name: 'Beta', runDays: null, hosts: ['b'] },
    conflicts: {},
  });
});

test('a field that both changed is a conflict, unless they agree or that very value has been shown', () => {
  expect(merge({ runDays: 60 }, { runDays: null }).conflicts).toEqual({ runDays: null });
  expect(merge({ runDays: 60 }, { runDays: 60 })).toMatchObject({ conflicts: {} });
  const seen = { runDays: 90 };
  expect(merge({ runDays: 60 }, { runDays: 90 }, { seen }).conflicts).toEqual({});
  expect(merge({ runDays: 60 }, { runDays: 365 }, { seen }).conflicts).toEqual({ runDays: 365 });
});

test('a field that is taken out is a change', () => {
  const { hosts, ...edited } = opened;
  expect(mergeEdit({ opened, edited, current: opened }).merged.hosts).toBeUndefined();
});

test('an anchor that someone else changed stands in the way of any change, and of no save without one', () => {
  const anchors = ['hosts'];
  expect(merge({ name: 'Beta' }, { hosts: ['b'] }, { anchors }).conflicts).toEqual({ hosts: ['b'] });
  expect(merge({}, { hosts: ['b'] }, { anchors }).changes).toEqual({});
});

test('a conflict is told with the values that a person can read', () => {
  expect(
    describeConflicts(
      { runDays: null, isActive: false, hosts: ['a', 'b'], siteId: '7', tiles: [{}] },
      { siteId: 'Site' },
    ),
  ).toBe(
    'While this was open, someone changed Run days to nothing, Is active to off, Hosts to “a, b”, Site and Tiles. Nothing was saved. Save again to replace that with yours.',
  );
});
