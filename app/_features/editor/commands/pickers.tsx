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
import { type Desk, openNode, reveal } from './actions';
import { COMMANDS, itemsOf, useDesk } from './commands';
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
function add(desk: Desk, type: string, slot: Slot): void {
  const node = newNode(desk.file, type);
  const { id } = (isTrigger(node) && desk.file.nodes.find(isTrigger)) || node;
  desk.edit((file) => {
    const added = addNode(file, node, slot);
    desk.select([id]);
    reveal(desk, layOut(added).get(id));
    if (!validConfigOf(node)) desk.show({ kind: 'node', id });
    return added;
  });
}

export function Palette({ slot }: { slot: Slot }): ReactNode {
  const desk = useDesk()();
  const { file } = desk;
  const hasTrigger = file.nodes.some(isTrigger);
  const toChoice = ({ type, title, family, icon, description, nature }: NodeDefinition): Choice => ({
    id: type,
    group: nature === 'trigger' && hasTrigger ? 'Replace the trigger' : family,
    title,
    icon,
    detail: firstSentence(description),
    keywords: `${type} ${family} ${description}`,
    run: () => add(desk, type, slot),
  });
  const all = [...NODE_DEFINITIONS.values()];
  const [triggers, others] = [all.filter(isTrigger), all.filter((definition) => !isTrigger(definition))];
  const offered = hasTrigger ? [...others, ...triggers] : file.nodes.length > 0 ? all : triggers;
  const where = slot.from ? ` after ${portInWords(file, slot.from.node, slot.from.port)}` : '';
  const placeholder = file.nodes.length === 0 ? 'What starts this process?' : `Add a node${where}…`;
  return <Picker title="Add a node" placeholder={placeholder} choices={offered.map(toChoice)} />;
}

export function ConnectPicker({ from }: { from: string }): ReactNode {
  const { file, edit } = useDesk()();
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
  const desk = useDesk()();
  const { menu: _, ...commands } = COMMANDS;
  const choices = [
    ...itemsOf(Object.values(commands), desk).map((item) => ({ ...item, id: item.title, group: 'Commands' })),
    ...desk.file.nodes.map((node) => ({
      ...nodeChoice(node),
      group: 'Nodes',
      run: () => openNode(desk, node.id),
    })),
  ];
  return <Picker title="Commands" placeholder="Run a command, or find a node…" choices={choices} />;
}
