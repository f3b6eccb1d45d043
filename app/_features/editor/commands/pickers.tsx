import type { ReactNode } from 'react';
import { layOut } from '@/app/_features/graph/auto-layout';
import { describeNode, nameOfNode } from '@/app/_features/graph/describe';
import { isTrigger, outlineOf, validConfigOf } from '@/app/_features/graph/outline';
import type { NodeDefinition } from '@/model/node-definition';
import { DEFAULT_PORT } from '@/model/ports';
import type { ProcessFile, ProcessNode } from '@/model/process-file';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { addNode, newNode, type Slot } from '../edits/add';
import { connect, edgeOf } from '../edits/edges';
import { type EditorHandle, openNode, reveal } from './actions';
import { COMMANDS, itemsOf, useEditorHandle } from './commands';
import { type Choice, Picker } from './picker';

function firstSentence(markdown: string): string {
  return markdown
    .replace(/\[([^\]]+)]\([^)]+\)/g, '$1')
    .replaceAll('`', '')
    .replace(/\. .*/s, '.');
}

function portInWords(file: ProcessFile, node: string, port: string): string {
  return `“${nameOfNode(file, node)}”${port === DEFAULT_PORT ? '' : ` (${port})`}`;
}

function nodeChoice(node: ProcessNode): Omit<Choice, 'group' | 'run'> {
  const { name, title, icon, summary } = describeNode(node);
  return { id: `node ${node.id}`, title: name, icon, detail: summary, keywords: `${title} ${node.id}` };
}

/** A node that lacks something opens at once. */
function add(editor: EditorHandle, type: string, slot: Slot): void {
  const node = newNode(editor.file, type);
  const { id } = (isTrigger(node) && editor.file.nodes.find(isTrigger)) || node;
  editor.edit((file) => {
    const added = addNode(file, node, slot);
    editor.select([id]);
    reveal(editor, layOut(added).get(id));
    if (!validConfigOf(node)) editor.show({ kind: 'node', id });
    return added;
  });
}

export function Palette({ slot }: { slot: Slot }): ReactNode {
  const editor = useEditorHandle()();
  const { file } = editor;
  const hasTrigger = file.nodes.some(isTrigger);
  const toChoice = ({ type, title, family, icon, description, nature }: NodeDefinition): Choice => ({
    id: type,
    group: nature === 'trigger' && hasTrigger ? 'Replace the trigger' : family,
    title,
    icon,
    detail: firstSentence(description),
    keywords: `${type} ${family} ${description}`,
    run: () => add(editor, type, slot),
  });
  const all = [...NODE_DEFINITIONS.values()];
  const [triggers, others] = [all.filter(isTrigger), all.filter((definition) => !isTrigger(definition))];
  const offered = hasTrigger ? [...others, ...triggers] : file.nodes.length > 0 ? all : triggers;
  const where = slot.from ? ` after ${portInWords(file, slot.from.node, slot.from.port)}` : '';
  const placeholder = file.nodes.length === 0 ? 'What starts this process?' : `Add a node${where}…`;
  return <Picker title="Add a node" placeholder={placeholder} choices={offered.map(toChoice)} />;
}

export function ConnectPicker({ from }: { from: string }): ReactNode {
  const { file, edit } = useEditorHandle()();
  const targets = file.nodes.filter((node) => node.id !== from && !isTrigger(node));
  const choices = (outlineOf(file).ports.get(from) ?? []).flatMap((port) =>
    targets.map((node) => ({
      ...nodeChoice(node),
      id: JSON.stringify([port, node.id]),
      group: `From ${portInWords(file, from, port)}`,
      hint: port === DEFAULT_PORT ? undefined : port,
      keywords: port,
      run: () => edit((current) => connect(current, edgeOf(from, port, node.id))),
    })),
  );
  return <Picker title="Connect" placeholder={`Connect “${nameOfNode(file, from)}” to…`} choices={choices} />;
}

export function CommandMenu(): ReactNode {
  const editor = useEditorHandle()();
  const { menu: _, ...commands } = COMMANDS;
  const choices = [
    ...itemsOf(Object.values(commands), editor).map((item) => ({
      ...item,
      id: item.title,
      group: 'Commands',
    })),
    ...editor.file.nodes.map((node) => ({
      ...nodeChoice(node),
      group: 'Nodes',
      run: () => openNode(editor, node.id),
    })),
  ];
  return <Picker title="Commands" placeholder="Run a command, or find a node…" choices={choices} />;
}
