import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { NODE_FOLDERS } from '@/nodes/folders';
import { ROOT } from '../../runtime/machine/paths.mjs';

function listOf(folders: string[], file: string, member: string, type: string, name: string): string {
  const aliasOf = (folder: string): string =>
    folder.replace(/\W(\w)/g, (_, letter: string) => letter.toUpperCase());
  return [
    '// Made by "npm run generate" from nodes/folders.ts.',
    `import type { ${type} } from '@/model/manifest';`,
    ...folders.map((folder) => `import { ${member} as ${aliasOf(folder)} } from '../${folder}/${file}';`),
    '',
    `export const ${name}: ${type}[] = [${folders.map(aliasOf).join(', ')}];`,
    '',
  ].join('\n');
}

/** Two lists, since a bundler follows every import, even a dynamic one, and the pages must get no runner. */
export function manifestLists(): Record<string, string> {
  const withRunners = NODE_FOLDERS.filter((folder) =>
    existsSync(join(ROOT, 'nodes', folder, 'manifest.server.ts')),
  );
  return {
    'nodes/generated/manifests.ts': listOf(NODE_FOLDERS, 'manifest', 'manifest', 'Manifest', 'MANIFESTS'),
    'nodes/generated/manifests.server.ts': listOf(
      withRunners,
      'manifest.server',
      'serverManifest',
      'ServerManifest',
      'SERVER_MANIFESTS',
    ),
  };
}
