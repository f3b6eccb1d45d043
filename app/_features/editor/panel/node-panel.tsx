import { ArrowLeftIcon, ArrowRightIcon, BoxIcon, XIcon } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { IconButton, Segments } from '@/app/_features/config-form/controls/parts';
import {
  EnvironmentContext,
  type Picked,
  TargetContext,
} from '@/app/_features/config-form/expression/context';
import { describeNode, nameOfNode } from '@/app/_features/graph/describe';
import { NODE_ICONS } from '@/app/_features/graph/node-icons';
import { InputColumn } from './input-column';
import { OutputColumn } from './output-column';
import { ParametersColumn } from './parameters-column';
import type { NodePanelProps } from './props';
import { useUpstream } from './use-upstream';

const COLUMNS = ['Input', 'Edit', 'Output'] as const;
const MAX_NEIGHBOURS = 2;

function Columns(props: NodePanelProps): ReactNode {
  const upstream = useUpstream(props);
  const [column, setColumn] = useState<(typeof COLUMNS)[number]>('Edit');
  const target = useRef<(picked: Picked) => void>(undefined);
  return (
    <EnvironmentContext value={upstream.env}>
      <TargetContext value={target}>
        <div className="flex justify-center border-b py-1.5 lg:hidden">
          <Segments label="Column" options={COLUMNS} value={column} onChange={setColumn} />
        </div>
        <div className="grid min-h-0 flex-1 grid-cols-1 grid-rows-1 lg:grid-cols-[1fr_2.1fr_1fr]">
          <InputColumn {...props} upstream={upstream} isShown={column === 'Input'} />
          <ParametersColumn {...props} isShown={column === 'Edit'} />
          <OutputColumn {...props} upstream={upstream} isShown={column === 'Output'} />
        </div>
      </TargetContext>
    </EnvironmentContext>
  );
}

function Neighbours({ file, node, onOpen }: NodePanelProps): ReactNode {
  const sides = [
    { Icon: ArrowLeftIcon, ids: file.edges.filter(({ to }) => to === node.id).map(({ from }) => from) },
    { Icon: ArrowRightIcon, ids: file.edges.filter(({ from }) => from === node.id).map(({ to }) => to) },
  ];
  return sides.flatMap(({ Icon, ids }) =>
    [...new Set(ids)].slice(0, MAX_NEIGHBOURS).map((id) => (
      <button
        key={id}
        type="button"
        aria-label={`Go to ${nameOfNode(file, id)}`}
        onClick={() => onOpen(id)}
        className="hidden h-6 items-center gap-1 rounded px-1.5 text-muted text-small hover:bg-hover md:flex"
      >
        <Icon size={12} /> <span className="max-w-32 truncate">{nameOfNode(file, id)}</span>
      </button>
    )),
  );
}

/** One node above the canvas: what reaches it, its parameters, and what it gives. */
export function NodePanel(props: NodePanelProps): ReactNode {
  const { node, onRename, onClose } = props;
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => {
    dialog.current?.showModal();
    dialog.current?.focus();
  }, []);
  // Another node gets fresh columns. This one under a new id keeps them, and with them the focus.
  const [renamed, setRenamed] = useState<{ id: string; key: string }>();
  const key = renamed?.id === node.id ? renamed.key : node.id;
  function rename(names: Parameters<typeof onRename>[0]): string | undefined {
    const refusal = onRename(names);
    if (!refusal) setRenamed({ id: names.id, key });
    return refusal;
  }
  const { name, title, icon } = describeNode(node);
  const Icon = NODE_ICONS[icon] ?? BoxIcon;
  return (
    <dialog
      ref={dialog}
      tabIndex={-1}
      aria-label={name}
      onClose={({ target }) => target === dialog.current && onClose()}
      className="nokey m-auto size-full max-h-none max-w-[110rem] flex-col overflow-hidden bg-surface text-ink shadow-xl outline-none backdrop:bg-[#0008] open:flex lg:h-[calc(100%-3rem)] lg:w-[calc(100%-3rem)] lg:rounded-xl lg:border"
    >
      <div className="flex h-12 shrink-0 items-center gap-2 border-b px-4">
        <span className="grid size-7 shrink-0 place-items-center rounded-md border bg-sunken">
          <Icon size={15} />
        </span>
        <h2 className="truncate font-semibold text-title">{name}</h2>
        <span className="mr-auto shrink-0 text-muted">
          {title}
          {node.disabled && ', disabled'}
        </span>
        <Neighbours {...props} />
        <IconButton label="Close" icon={XIcon} onClick={() => dialog.current?.close()} />
      </div>
      <Columns key={key} {...props} onRename={rename} />
    </dialog>
  );
}
