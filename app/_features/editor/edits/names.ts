import { readProcessFile } from '@/engine/compile/read-file';
import type { Json } from '@/lib/json';
import type { ProcessFile, ProcessNode } from '@/model/process-file';
import { mentionsIn } from './mentions';
import { type Names, withNames } from './references';
import { EditRefusal } from './refusal';

export function namesIn(nodes: ProcessNode[]): Set<string> {
  return new Set(nodes.flatMap(({ id, label }) => (label ? [id, label] : [id])));
}

/** Also those that expressions use. A node that took one would be meant by them, in place of a field or a deleted node. */
export function namesUsedIn(file: ProcessFile): Set<string> {
  const mentioned = [...mentionsIn(file).values()].flat().map(({ name }) => name);
  return new Set([...namesIn(file.nodes), ...mentioned]);
}

/** The name itself if it is free, or else with the first number that makes it so. */
export function freeName(name: string, separator: string, taken: ReadonlySet<string>): string {
  const stem = name.replace(new RegExp(`${separator}\\d+$`), '').slice(0, 60);
  let free = name;
  for (let number = 2; taken.has(free); number += 1) free = `${stem}${separator}${number}`;
  return free;
}

export function renameNode(file: ProcessFile, id: string, names: Names): ProcessFile {
  const read = readProcessFile({ format: 1, name: file.name, nodes: [{ ...names, type: '' }] } as Json);
  const [fault] = 'problems' in read ? read.problems : [];
  if (fault) throw new EditRefusal(`The ${fault.field === 'id' ? 'id' : 'name'} ${fault.message}`);

  const own = namesIn(file.nodes.filter((node) => node.id === id));
  const others = file.nodes.filter((node) => node.id !== id);
  const label = names.label?.trim();
  const taken = namesIn(others);
  const clash = others.some((node) => node.id === names.id)
    ? names.id
    : [names.id, label].find((name) => name && taken.has(name) && !own.has(name));
  if (clash) throw new EditRefusal(`Another node is already called "${clash}".`);
  return withNames(file, new Map([[id, { id: names.id, label }]]));
}
