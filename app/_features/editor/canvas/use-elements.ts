import { useDeferredValue, useMemo, useRef } from 'react';
import { layOut } from '@/app/_features/graph/auto-layout';
import {
  cardPlacement,
  type FlowEdge,
  type FrameNode,
  toFlowEdges,
  toFrameNode,
} from '@/app/_features/graph/flow-parts';
import { framesOf, type Point } from '@/app/_features/graph/geometry';
import { outlineOf } from '@/app/_features/graph/outline';
import { DEFAULT_PORT } from '@/model/ports';
import { findingsOf, problemInWords } from '../edits/problems';
import { useEditor } from '../state/store';
import type { CardNode } from './editable-node';
import { type NoteNode, toNoteNode } from './note';

export type CanvasNode = CardNode | FrameNode | NoteNode;

/** Gives back the earlier object for each that has not changed, so that React Flow leaves it alone. */
function useUnchanged<Item extends { id: string }>(items: Item[]): Item[] {
  const known = useRef(new Map<string, { text: string; item: Item }>());
  return useMemo(() => {
    const entries = items.map((item) => {
      const [text, earlier] = [JSON.stringify(item), known.current.get(item.id)];
      return earlier?.text === text ? earlier : { text, item };
    });
    known.current = new Map(entries.map((entry) => [entry.item.id, entry]));
    return entries.map(({ item }) => item);
  }, [items]);
}

function useCards(): CardNode[] {
  const file = useEditor((state) => state.file);
  const pins = useEditor((state) => state.pins);
  const outcome = useEditor((state) => state.outcome);
  const checked = useDeferredValue(file);
  const cards = useMemo(() => {
    const outline = outlineOf(file);
    const problems = Map.groupBy(findingsOf(checked).problems, ({ node }) => node);
    const leaving = Map.groupBy(file.edges, ({ from }) => from);
    return file.nodes.map((node): CardNode => {
      const { id, label = id } = node;
      const ports = outline.ports.get(id) ?? [];
      const used = leaving.get(id)?.map(({ port = DEFAULT_PORT }) => port) ?? [];
      const data = {
        node,
        ports,
        freePorts: ports.filter((port) => !used.includes(port)),
        state: outcome?.states.find((state) => state.node === id),
        problems: problems.get(id)?.map((problem) => problemInWords(file, problem)) ?? [],
        isLoose: !outline.reached.has(id),
        isPinned: Object.hasOwn(pins, id),
      };
      return { ...cardPlacement(id, layOut(file).get(id), ports), type: 'card', ariaLabel: label, data };
    });
  }, [file, checked, pins, outcome]);
  return useUnchanged(cards);
}

/** What React Flow draws. `dragged` holds positions that are not yet in the file. */
export function useElements(dragged: ReadonlyMap<string, Point>): { nodes: CanvasNode[]; edges: FlowEdge[] } {
  const file = useEditor((state) => state.file);
  const selection = useEditor((state) => state.selection);
  const cards = useCards();
  const notes = useMemo(() => file.notes?.map(toNoteNode) ?? [], [file.notes]);
  const frames = useMemo(() => framesOf(file, new Map([...layOut(file), ...dragged])), [file, dragged]);
  const frameNodes = useUnchanged(useMemo(() => frames.map(toFrameNode), [frames]));

  const edges = useMemo(() => {
    const names = new Map(file.nodes.map(({ id, label }) => [id, label ?? id]));
    return toFlowEdges(file, frames).map((edge) => ({
      ...edge,
      selected: selection.has(edge.id),
      ariaLabel: `Edge from ${names.get(edge.source)} to ${names.get(edge.target)}`,
    }));
  }, [file, frames, selection]);

  const nodes = useMemo(() => {
    const movable = [...notes, ...cards].map((node) =>
      selection.has(node.id) || dragged.has(node.id)
        ? { ...node, selected: selection.has(node.id), position: dragged.get(node.id) ?? node.position }
        : node,
    );
    return [...frameNodes, ...movable];
  }, [frameNodes, notes, cards, selection, dragged]);
  return { nodes, edges: useUnchanged(edges) };
}
