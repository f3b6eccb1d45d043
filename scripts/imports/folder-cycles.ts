export interface Import {
  from: string;
  to: string;
}

/** The two entries of their nearest shared folder that an import joins. That folder's own files are one entry. */
function entriesOf({ from, to }: Import): [string, string] {
  const [own, other] = [from.split('/').slice(0, -1), to.split('/').slice(0, -1)];
  let shared = 0;
  while (shared < own.length && own[shared] === other[shared]) shared += 1;
  const entry = (folders: string[]): string =>
    folders.length > shared ? folders.slice(0, shared + 1).join('/') : [...folders, '*'].join('/');
  return [entry(own), entry(other)];
}

/**
 * Cycles between folders at any depth, each as imports that close it. dependency-cruiser's own folder rule takes a
 * subfolder as a part of its parent, so it lets the two import each other, and it cannot leave out the tests.
 */
export function findFolderCycles(imports: Import[]): Import[][] {
  const edges = new Map<string, Map<string, Import>>();
  for (const each of imports) {
    const [from, to] = entriesOf(each);
    if (from !== to) edges.set(from, (edges.get(from) ?? new Map()).set(to, each));
  }

  const cycles: Import[][] = [];
  const done = new Set<string>();
  function visit(folder: string, folders: string[], path: Import[]): void {
    if (folders.includes(folder)) cycles.push(path.slice(folders.indexOf(folder)));
    else if (!done.has(folder)) {
      for (const [next, via] of edges.get(folder) ?? []) visit(next, [...folders, folder], [...path, via]);
      done.add(folder);
    }
  }
  for (const folder of edges.keys()) visit(folder, [], []);
  return cycles;
}
