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
export interface Desk extends EditorState {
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

function visibleCorners({ flow }: Desk): [Point, Point] {
  const {
    left = 0,
    top = 0,
    right = 0,
    bottom = 0,
  } = document.querySelector('.react-flow')?.getBoundingClientRect() ?? {};
  return [flow.screenToFlowPosition({ x: left, y: top }), flow.screenToFlowPosition({ x: right, y: bottom })];
}

/** To the right of the nodes that are in view. */
export function freeSpot(desk: Desk): Point {
  const [from, to] = visibleCorners(desk);
  const y = (2 * from.y + to.y) / 3;
  const places = [...layOut(desk.file).values(), ...(desk.file.notes ?? []).map(({ position }) => position)];
  const inView = places.filter((place) => place.y > from.y && place.y < to.y && place.x < to.x);
  const { width } = cardSize();
  return rounded({
    x: Math.max((from.x + to.x - width) / 2, ...inView.map(({ x }) => x + width + MARGIN)),
    y,
  });
}

/** Pans just far enough for that place, and what is added below it, to be seen. */
export function reveal(desk: Desk, place: Point | undefined): void {
  if (!place) return;
  const [from, to] = visibleCorners(desk);
  const { width, height } = cardSize();
  const beyond = (start: number, end: number, least: number, most: number): number =>
    Math.min(start - least, Math.max(0, end - most));
  const right = beyond(place.x - MARGIN / 2, place.x + width + MARGIN / 2, from.x, to.x);
  const down = beyond(place.y - MARGIN, place.y + height + 3 * MARGIN, from.y, to.y);
  const { x, y, zoom } = desk.flow.getViewport();
  void desk.flow.setViewport({ x: x - right * zoom, y: y - down * zoom, zoom });
}

export function openNode(desk: Desk, id: string): void {
  desk.select([id]);
  reveal(desk, layOut(desk.file).get(id));
  desk.show({ kind: 'node', id });
}

/** Once React Flow has drawn the last edit. */
export function fitSoon({ flow }: Desk): void {
  requestAnimationFrame(() => void flow.fitView({ ...FIT_ALL, duration: GLIDE_MS }));
}

/** After the chosen node, or else after the last one. */
export function nextSlot(desk: Desk): Slot {
  const ends = desk.file.nodes.filter(({ id }) => !desk.file.edges.some(({ from }) => from === id));
  const after = chosenNodes(desk).at(-1) ?? ends.at(-1)?.id;
  return after === undefined ? {} : slotAfter(desk.file, after);
}

export function addAndSelect(desk: Desk, clip: () => ProcessFile, at: Point): void {
  const before = new Set(idsIn(desk.file));
  desk.edit((file) => {
    const pasted = paste(file, clip(), at);
    desk.select(idsIn(pasted).filter((id) => !before.has(id)));
    reveal(desk, at);
    return pasted;
  });
}

export function addNote(desk: Desk): void {
  const position = freeSpot(desk);
  desk.edit((file) => ({ ...file, notes: [...(file.notes ?? []), { text: '', position }] }));
  reveal(desk, position);
}

export function duplicate(desk: Desk): void {
  const clip = excerpt(desk.file, desk.selection);
  const boxes = [...clip.nodes, ...(clip.notes ?? [])].flatMap(({ position }) =>
    position ? [{ ...position, ...cardSize() }] : [],
  );
  if (boxes.length === 0) return;
  const { x, y, width } = boxAround(boxes);
  addAndSelect(desk, () => clip, { x: x + width + MARGIN, y });
}

export function removeChosen({ edit, selection, select }: Desk): void {
  if (edit((file) => remove(file, selection))) select([]);
}

export function chosenAsText({ file, selection }: Desk): string {
  return JSON.stringify(excerpt(file, selection), null, 2);
}

export function download(file: ProcessFile): void {
  downloadJson(`${file.name}.json`, file);
}
