import type { Node, NodeProps } from '@xyflow/react';
import { GripHorizontalIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { CanvasNote } from '@/model/process-file';
import { noteId } from '../edits/placing';
import { useEditorStore } from '../state/store';

export type NoteNode = Node<{ text: string; index: number }, 'note'>;

const WIDTH = 240;
const LETTERS_IN_A_LINE = 32;

export function toNoteNode({ text, position }: CanvasNote, index: number): NoteNode {
  const lines = text
    .split('\n')
    .reduce((sum, line) => sum + Math.ceil((line.length || 1) / LETTERS_IN_A_LINE), 0);
  const size = { width: WIDTH, height: 36 + 20 * Math.max(2, lines) };
  return {
    id: noteId(index),
    type: 'note',
    position,
    ...size,
    measured: size,
    ariaLabel: 'Note',
    data: { text, index },
  };
}

export function Note({ id, data: { text, index }, selected }: NodeProps<NoteNode>): ReactNode {
  const { isReadOnly, edit } = useEditorStore().getState();
  // React Flow hands on a change a moment late, which would throw the caret to the end.
  const [typed, setTyped] = useState<string>();
  function write(written: string): void {
    setTyped(written);
    edit(
      (file) => ({
        ...file,
        notes: file.notes?.map((note, at) => (at === index ? { ...note, text: written } : note)),
      }),
      id,
    );
  }
  return (
    <div
      className={`flex size-full flex-col rounded-lg border border-caution/30 bg-[color-mix(in_srgb,var(--color-caution)_10%,var(--color-surface))] ${selected ? 'ring-2 ring-accent' : ''}`}
    >
      <GripHorizontalIcon size={14} className="mx-auto my-1 shrink-0 text-caution/60" />
      <textarea
        aria-label="Text of the note"
        placeholder="Write a note…"
        readOnly={isReadOnly}
        maxLength={10_000}
        value={typed ?? text}
        onChange={(event) => write(event.target.value)}
        onBlur={() => setTyped(undefined)}
        className="nodrag flex-1 resize-none px-3 outline-none placeholder:text-muted"
      />
    </div>
  );
}
