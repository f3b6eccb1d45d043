import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { generatedFiles } from './files';
import { manifestLists } from './manifest-lists';

test.for(Object.entries({ ...manifestLists(), ...generatedFiles() }))(
  '%s is up to date; if not, run "npm run generate"',
  ([path, content]) => {
    expect(readFileSync(path, 'utf8')).toBe(content);
  },
);
