import { type UseMutationResult, useMutation } from '@tanstack/react-query';
import { PlusIcon } from 'lucide-react';
import type { ComponentType, ReactNode } from 'react';
import { useRefresh } from '@/app/_api/graphql';
import { useViewer } from '@/app/_api/use-viewer';
import { ConfirmDialog, type confirming } from '@/app/_ui/confirm-button';
import type { FormText } from '@/app/_ui/form';
import { NameDialog, type NameDialogProps } from '@/app/_ui/name-dialog';
import { DialogButton, DialogMenu, type DrawDialog } from '@/app/_ui/open-dialog';
import type { Column } from '@/app/_ui/table';

export function useChange<Input = FormText>(
  change: (input: Input) => Promise<unknown>,
  onDone?: () => void,
): UseMutationResult<void, Error, Input> {
  const refresh = useRefresh('places');
  return useMutation({ mutationFn: (input: Input) => change(input).then(refresh), onSuccess: onDone });
}

function PlaceNameDialog({ save, ...props }: NameDialogProps): ReactNode {
  const refresh = useRefresh('places');
  return <NameDialog {...props} save={(name) => save(name).then(refresh)} />;
}

/** `naming`, after which the places are read again. */
export function namingChange(props: Omit<NameDialogProps, 'onClose'>): DrawDialog {
  return (onClose) => <PlaceNameDialog {...props} onClose={onClose} />;
}

function Confirmation({ action, ...props }: Parameters<typeof ConfirmDialog>[0]): ReactNode {
  const refresh = useRefresh('places');
  return <ConfirmDialog {...props} action={() => action().then(refresh)} />;
}

/** `confirming`, after which the places are read again. */
export function confirmingChange({ effect, ...props }: Parameters<typeof confirming>[0]): DrawDialog {
  return (onClose) => (
    <Confirmation {...props} onClose={onClose}>
      {effect}
    </Confirmation>
  );
}

/** Nothing for someone who may only look. */
export function AddButton({ label, dialog }: { label: string; dialog: DrawDialog }): ReactNode {
  if (!useViewer().can('device:write')) return null;
  return (
    <DialogButton look="primary" dialog={dialog}>
      <PlusIcon size={14} /> {label}
    </DialogButton>
  );
}

/** Each item opens its dialog. Nothing for someone who may only look. */
export function ChangeMenu({ dialogs }: { dialogs: Record<string, DrawDialog> }): ReactNode {
  return useViewer().can('device:write') && <DialogMenu dialogs={dialogs} />;
}

/** The menu of a row that a running job has a copy of: a recipe or a configuration. */
export function changeColumn<Item extends { id: string; name: string }>(
  Editor: ComponentType<{ saved: Item; onClose(): void }>,
  remove: (id: string) => Promise<unknown>,
): Column<Item> {
  const cell = (item: Item): ReactNode => (
    <ChangeMenu
      dialogs={{
        Edit: (onClose) => <Editor saved={item} onClose={onClose} />,
        Delete: confirmingChange({
          label: 'Delete',
          question: `Delete ${item.name}?`,
          action: () => remove(item.id),
          effect: 'Jobs that are running keep their copy of it.',
        }),
      }}
    />
  );
  return { title: 'Change', width: 'w-20', cell };
}
