import { readProcessFile } from '@/engine/compile/read-file';
import { messageOf } from '@/model/errors';
import { parseJson } from '@/model/parse-json';
import { formatProblem } from '@/model/problem';
import type { ProcessFile } from '@/model/process-file';
import type { Point } from '../../_graph/geometry';
import { isTrigger } from '../../_graph/outline';
import { requireRoom } from './add';
import { freeName, namesIn } from './names';
import { noteId, rounded, settle } from './placing';
import { type Names, withNames } from './references';
import { EditRefusal } from './refusal';

/** The chosen nodes and notes, as a process file of their own. */
export function excerpt(file: ProcessFile, ids: ReadonlySet<string>): ProcessFile {
  return {
    format: 1,
    name: file.name,
    nodes: settle(file).nodes.filter(({ id }) => ids.has(id)),
    edges: file.edges.filter(({ from, to }) => ids.has(from) && ids.has(to)),
    notes: file.notes?.filter((_, index) => ids.has(noteId(index))),
  };
}

export function readFileText(text: string, source: string): ProcessFile {
  try {
    const read = readProcessFile(parseJson(text, source));
    if ('file' in read) return read.file;
    throw new Error(`${source} is not a process file. ${read.problems.slice(0, 1).map(formatProblem)}`);
  } catch (error) {
    throw new EditRefusal(messageOf(error));
  }
}

function freshNames(file: ProcessFile, clip: ProcessFile): Map<string, Names> {
  const present = namesIn(file.nodes);
  const taken = namesIn([...file.nodes, ...clip.nodes]);
  function claim(name: string, separator: string): string {
    const free = present.has(name) ? freeName(name, separator, taken) : name;
    taken.add(free);
    return free;
  }
  return new Map(
    clip.nodes.map(({ id, label }) => [id, { id: claim(id, '_'), label: label && claim(label, ' ') }]),
  );
}

/** Adds an excerpt with its top left corner at that point. Its trigger is left out if the process has one. */
export function paste(file: ProcessFile, copied: ProcessFile, at: Point): ProcessFile {
  const wanted = copied.nodes.filter((node) => !isTrigger(node) || !file.nodes.some(isTrigger));
  const clip = { ...excerpt(copied, new Set(wanted.map(({ id }) => id))), notes: copied.notes };
  requireRoom(file, wanted.length);
  const { nodes, edges, notes = [] } = withNames(clip, freshNames(file, clip));
  const points = [...nodes, ...notes].flatMap(({ position }) => position ?? []);
  if (points.length === 0)
    throw new EditRefusal('There is nothing to paste: a process has only one trigger.');

  const [left, top] = [Math.min(...points.map(({ x }) => x)), Math.min(...points.map(({ y }) => y))];
  function moved<Item extends { position?: Point | undefined }>(item: Item): Item {
    const { x = left, y = top } = item.position ?? {};
    return { ...item, position: rounded({ x: x - left + at.x, y: y - top + at.y }) };
  }
  return {
    ...file,
    nodes: [...settle(file).nodes, ...nodes.map(moved)],
    edges: [...file.edges, ...edges],
    notes: notes.length > 0 ? [...(file.notes ?? []), ...notes.map(moved)] : file.notes,
  };
}
