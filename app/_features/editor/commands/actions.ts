import type { ReactFlowInstance } from '@xyflow/react';
import { layOut } from '@/app/_features/graph/auto-layout';
import { boxAround, cardSize, type Point } from '@/app/_features/graph/geometry';
import { FIT_ALL } from '@/app/_features/graph/process-graph';
import { downloadJson } from '@/app/_ui/download-json';
import type { ProcessFile } from '@/model/process-file';
import { type Slot, slotAfter } from '../edits/add';
import { remove } from '../edits/change';
import { excerpt, paste } from '../edits/clipboard';
import { noteId, rounded } from '../edits/placing';
import type { EditorState } from '../state/store';

/** What a command works with. */
export interface EditorHandle extends EditorState {
  flow: ReactFlowInstance;
}

const GLIDE_MS = 200;
const MARGIN = 64;

export function idsIn({ nodes, notes = [] }: ProcessFile): string[] {
  return [...nodes.map(({ id }) => id), ...notes.map((_, index) => noteId(index))];
}

export function chosenNodes({ file, selection }: EditorState): string[] {
  return file.nodes.map(({ id }) => id).filter((id) => selection.has(id));
}

function visibleCorners({ flow }: EditorHandle): [Point, Point] {
  const {
    left = 0,
    top = 0,
    right = 0,
    bottom = 0,
  } = document.querySelector('.react-flow')?.getBoundingClientRect() ?? {};
  return [flow.screenToFlowPosition({ x: left, y: top }), flow.screenToFlowPosition({ x: right, y: bottom })];
}

/** To the right of the nodes that are in view. */
export function freeSpot(editor: EditorHandle): Point {
  const [from, to] = visibleCorners(editor);
  const y = (2 * from.y + to.y) / 3;
  const places = [
    ...layOut(editor.file).values(),
    ...(editor.file.notes ?? []).map(({ position }) => position),
  ];
  const inView = places.filter((place) => place.y > from.y && place.y < to.y && place.x < to.x);
  const { width } = cardSize();
  return rounded({
    x: Math.max((from.x + to.x - width) / 2, ...inView.map(({ x }) => x + width + MARGIN)),
    y,
  });
}

/** Pans just far enough for that place, and what is added below it, to be seen. */
export function reveal(editor: EditorHandle, place: Point | undefined): void {
  if (!place) return;
  const [from, to] = visibleCorners(editor);
  const { width, height } = cardSize();
  const beyond = (start: number, end: number, least: number, most: number): number =>
    Math.min(start - least, Math.max(0, end - most));
  const right = beyond(place.x - MARGIN / 2, place.x + width + MARGIN / 2, from.x, to.x);
  const down = beyond(place.y - MARGIN, place.y + height + 3 * MARGIN, from.y, to.y);
  const { x, y, zoom } = editor.flow.getViewport();
  void editor.flow.setViewport({ x: x - right * zoom, y: y - down * zoom, zoom });
}

export function openNode(editor: EditorHandle, id: string): void {
  editor.select([id]);
  reveal(editor, layOut(editor.file).get(id));
  editor.show({ kind: 'node', id });
}

/** Once React Flow has drawn the last edit. */
export function fitSoon({ flow }: EditorHandle): void {
  requestAnimationFrame(() => void flow.fitView({ ...FIT_ALL, duration: GLIDE_MS }));
}

/** After the chosen node, or else after the last one. */
export function nextSlot(editor: EditorHandle): Slot {
  const ends = editor.file.nodes.filter(({ id }) => !editor.file.edges.some(({ from }) => from === id));
  const after = chosenNodes(editor).at(-1) ?? ends.at(-1)?.id;
  return after === undefined ? {} : slotAfter(editor.file, after);
}

export function addAndSelect(editor: EditorHandle, clip: () => ProcessFile, at: Point): void {
  const before = new Set(idsIn(editor.file));
  editor.edit((file) => {
    const pasted = paste(file, clip(), at);
    editor.select(idsIn(pasted).filter((id) => !before.has(id)));
    reveal(editor, at);
    return pasted;
  });
}

export function addNote(editor: EditorHandle): void {
  const position = freeSpot(editor);
  editor.edit((file) => ({ ...file, notes: [...(file.notes ?? []), { text: '', position }] }));
  reveal(editor, position);
}

export function duplicate(editor: EditorHandle): void {
  const clip = excerpt(editor.file, editor.selection);
  const boxes = [...clip.nodes, ...(clip.notes ?? [])].flatMap(({ position }) =>
    position ? [{ ...position, ...cardSize() }] : [],
  );
  if (boxes.length === 0) return;
  const { x, y, width } = boxAround(boxes);
  addAndSelect(editor, () => clip, { x: x + width + MARGIN, y });
}

export function removeChosen({ edit, selection, select }: EditorHandle): void {
  if (edit((file) => remove(file, selection))) select([]);
}

export function chosenAsText({ file, selection }: EditorHandle): string {
  return JSON.stringify(excerpt(file, selection), null, 2);
}

export function download(file: ProcessFile): void {
  downloadJson(`${file.name}.json`, file);
}
