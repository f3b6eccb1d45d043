import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../runtime/machine/paths.mjs';
import { manifestLists } from './manifest-lists';

function write(files: Record<string, string>): void {
  for (const [path, content] of Object.entries(files)) writeFileSync(join(ROOT, path), content);
}

// The rest is made from the nodes, which cannot be loaded until their lists are right.
write(manifestLists());
write((await import('./files')).generatedFiles());
