import { layOut } from '@/app/_features/graph/auto-layout';
import type { Point } from '@/app/_features/graph/geometry';
import type { ProcessFile } from '@/model/process-file';

/** A process lays itself out until somebody puts a node somewhere. */
export function isSelfArranging({ nodes }: ProcessFile): boolean {
  return nodes.every(({ position }) => !position);
}

export function tidy(file: ProcessFile): ProcessFile {
  return { ...file, nodes: file.nodes.map(({ position: _, ...node }) => node) };
}

// The colon keeps a note's id apart from every node's.
export const noteId = (index: number): string => `note:${index}`;

export function rounded({ x, y }: Point): Point {
  return { x: Math.round(x), y: Math.round(y) };
}

/** Writes down where every node stands. */
export function settle(file: ProcessFile, moves: ReadonlyMap<string, Point> = new Map()): ProcessFile {
  const positions = layOut(file);
  const nodes = file.nodes.map((node) => {
    const position = moves.get(node.id) ?? (node.position ? undefined : positions.get(node.id));
    return position ? { ...node, position: rounded(position) } : node;
  });
  return { ...file, nodes };
}

/** Moves nodes and notes, by their ids. */
export function move(file: ProcessFile, moves: ReadonlyMap<string, Point>): ProcessFile {
  const notes = file.notes?.map((note, index) => ({
    ...note,
    position: rounded(moves.get(noteId(index)) ?? note.position),
  }));
  return { ...(file.nodes.some(({ id }) => moves.has(id)) ? settle(file, moves) : file), notes };
}
