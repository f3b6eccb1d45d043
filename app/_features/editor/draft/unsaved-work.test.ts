import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { keepPins, readPins } from './browser-storage';
import { openUnsavedWork } from './unsaved-work';

function storageOf(entries = {}) {
  const methods = {
    setItem(key, text) {
      this[key] = text;
    },
    removeItem(key) {
      delete this[key];
    },
  };
  return Object.assign(Object.create(methods), entries);
}

function openIn(tab) {
  vi.stubGlobal('sessionStorage', tab);
  return openUnsavedWork('process', draft('saved'));
}

const draft = (name) => ({ file: { name }, revision: 1 });
const offeredBy = ({ others }) => others.getState().map(([, { file }]) => file.name);

beforeEach(() => {
  vi.stubGlobal('localStorage', storageOf());
  vi.stubGlobal('addEventListener', () => {});
  vi.stubGlobal('removeEventListener', () => {});
});
afterEach(() => vi.unstubAllGlobals());

test("a reloaded tab resumes its own work, and is only offered another's", () => {
  const tab = storageOf();
  const page = openIn(tab);
  page.keep(draft('mine'));
  page.close();
  openIn(storageOf()).keep(draft('theirs'));

  const reloaded = openIn(tab);
  expect([reloaded.own, offeredBy(reloaded)]).toEqual([draft('mine'), ['theirs']]);
  reloaded.keep(undefined);
  expect(offeredBy(openIn(storageOf()))).toEqual(['theirs']);
});

test('a duplicated tab does not take over the work of its original', () => {
  const tab = storageOf();
  openIn(tab).close();
  openIn(tab).keep(draft('mine'));
  const twin = openIn(storageOf(tab));
  expect([twin.own, offeredBy(twin)]).toEqual([undefined, ['mine']]);
});

test("a tab's pins leave another's alone", () => {
  keepPins('process', { a: 1 }, {});
  keepPins('process', { b: 2, c: 3 }, {});
  keepPins('process', { b: 2 }, { b: 2, c: 3 });
  expect(readPins('process')).toEqual({ a: 1, b: 2 });
});
