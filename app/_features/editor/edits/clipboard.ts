import type { Point } from '@/app/_features/graph/geometry';
import { isTrigger } from '@/app/_features/graph/outline';
import { readProcessFile } from '@/engine/compile/read-file';
import { parseJson } from '@/formats/parse-json';
import { messageOf } from '@/model/errors';
import { formatProblem } from '@/model/problem';
import type { ProcessFile, ProcessNode } from '@/model/process-file';
import { requireRoom } from './add';
import { keepingNames } from './keep-names';
import { mentionsIn, rewritten } from './mentions';
import { freeName, namesIn, namesUsedIn } from './names';
import { noteId, rounded, settle } from './placing';
import { type Names, spelledOut, withNames } from './references';
import { EditRefusal } from './refusal';
import { marked } from './to-check';

/** The chosen nodes and notes, as a process file of their own. */
export function excerpt(file: ProcessFile, ids: ReadonlySet<string>): ProcessFile {
  // Apart from its node, a bare id could not be told from a field of the input.
  const standalone = (node: ProcessNode): ProcessNode =>
    rewritten(node, mentionsIn(file).get(node.id) ?? [], (mention) =>
      mention.spelling === 'bare' && mention.role === 'node' && !ids.has(mention.name)
        ? spelledOut(mention, mention.name)
        : undefined,
    );
  return {
    format: 1,
    name: file.name,
    nodes: settle(file)
      .nodes.filter(({ id }) => ids.has(id))
      .map(standalone),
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
  // Nodes that were cut and come back take their names again, and so mend what their going broke.
  const present = clip.name === file.name ? namesIn(file.nodes) : namesUsedIn(file);
  const taken = new Set([...namesUsedIn(file), ...namesUsedIn(clip)]);
  function claim(name: string, separator: string): string {
    const free = present.has(name) ? freeName(name, separator, taken) : name;
    taken.add(free);
    return free;
  }
  return new Map(
    clip.nodes.map(({ id, label }) => [id, { id: claim(id, '_'), label: label && claim(label, ' ') }]),
  );
}

/** The names in an excerpt of another process must not be taken for nodes of this one. */
function withForeignNamesGuarded(file: ProcessFile, clip: ProcessFile): ProcessFile {
  if (clip.name === file.name) return clip;
  const [present, own] = [namesIn(file.nodes), namesIn(clip.nodes)];
  const nodes = clip.nodes.map((node) => {
    const foreign = (mentionsIn(clip).get(node.id) ?? []).filter(({ name }) => !own.has(name));
    const clashing = foreign.filter(
      ({ name, role }) => role === 'link' || (role === 'node' && present.has(name)),
    );
    const spelled = rewritten(node, foreign, (mention) =>
      mention.spelling === 'bare' && present.has(mention.name)
        ? spelledOut(mention, mention.name)
        : undefined,
    );
    return marked(
      spelled,
      clashing,
      ({ name }) =>
        `Here “${name}” meant a node of “${clip.name}”, which was not copied. Check which node it should mean.`,
    );
  });
  return { ...clip, nodes };
}

/** Adds an excerpt with its top left corner at that point. Its trigger is left out if the process has one. */
export function paste(file: ProcessFile, copied: ProcessFile, at: Point): ProcessFile {
  const wanted = copied.nodes.filter((node) => !isTrigger(node) || !file.nodes.some(isTrigger));
  const clip = { ...excerpt(copied, new Set(wanted.map(({ id }) => id))), notes: copied.notes };
  requireRoom(file, wanted.length);
  const { nodes, edges, notes = [] } = withNames(withForeignNamesGuarded(file, clip), freshNames(file, clip));
  const points = [...nodes, ...notes].flatMap(({ position }) => position ?? []);
  if (points.length === 0)
    throw new EditRefusal('There is nothing to paste: a process has only one trigger.');

  const [left, top] = [Math.min(...points.map(({ x }) => x)), Math.min(...points.map(({ y }) => y))];
  function moved<Item extends { position?: Point | undefined }>(item: Item): Item {
    const { x = left, y = top } = item.position ?? {};
    return { ...item, position: rounded({ x: x - left + at.x, y: y - top + at.y }) };
  }
  return keepingNames(file, {
    ...file,
    nodes: [...settle(file).nodes, ...nodes.map(moved)],
    edges: [...file.edges, ...edges],
    notes: notes.length > 0 ? [...(file.notes ?? []), ...notes.map(moved)] : file.notes,
  });
}
