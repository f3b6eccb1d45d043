import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useRef, useState } from 'react';
import { request, useRefresh } from '@/app/_api/graphql';
import { Button, SubmitButton } from '@/app/_ui/button';
import { Checkbox } from '@/app/_ui/checkbox';
import { Dialog, DialogActions } from '@/app/_ui/dialog';
import { errorAbout, Field, FormError } from '@/app/_ui/field';
import type { ConnectionType } from '@/model/connection-type';
import { CONNECTION_TYPES } from '@/nodes/definitions';
import { AccountNote, connectAccount } from './connect-account';
import { ConnectionFields, readFields } from './connection-fields';
import { type Connection, CREATE, TEST, UPDATE } from './documents';
import { TypePicker } from './type-picker';
import { type ConnectionValues, useConnectionEdit } from './use-connection-edit';
import { UsedBy } from './used-by';

type Action = 'test' | 'save' | 'save untested';

/** Gives the outcome of a test, and nothing once it has saved. */
async function perform(
  action: Action,
  type: ConnectionType,
  form: FormData,
  id: string | undefined,
  changesIn: (values: ConnectionValues) => Promise<Partial<ConnectionValues>>,
): Promise<{ ok: boolean; message: string } | undefined> {
  const fields = readFields(type, form);
  if (action === 'test') return (await request(TEST, { id, type: type.type, fields })).testConnection;
  const values = { name: String(form.get('name')), fields, isActive: form.has('isActive') };
  const skipTest = action === 'save untested';
  const saved = id
    ? (await request(UPDATE, { id, input: { ...(await changesIn(values)), skipTest } })).updateConnection
    : (await request(CREATE, { input: { ...values, skipTest, type: type.type } })).createConnection;
  if (saved.account?.state === 'NOT_CONNECTED' && values.isActive) await connectAccount(saved.id);
  return undefined;
}

interface Props {
  stored?: Connection;
  onClose(): void;
}

export function ConnectionDialog({ stored, onClose }: Props): ReactNode {
  const [type, setType] = useState(stored && CONNECTION_TYPES.get(stored.type));
  if (!type) return <TypePicker onPick={setType} onClose={onClose} />;
  return (
    <FieldsDialog type={type} stored={stored} onClose={onClose} onChangeType={() => setType(undefined)} />
  );
}

function FieldsDialog({
  type,
  stored,
  onClose,
  onChangeType,
}: Props & { type: ConnectionType; onChangeType(): void }): ReactNode {
  const refresh = useRefresh('connections');
  const { opened, changesIn } = useConnectionEdit(type, stored);
  const form = useRef<HTMLFormElement>(null);
  const needsAccount = Boolean(type.oauth) && (stored?.account?.state ?? 'NOT_CONNECTED') === 'NOT_CONNECTED';
  const {
    mutate,
    reset,
    data: outcome,
    error,
    isPending,
  } = useMutation({
    mutationFn: (action: Action) =>
      perform(action, type, new FormData(form.current ?? undefined), stored?.id, changesIn),
    async onSuccess(_outcome, action) {
      await refresh();
      if (action !== 'test') onClose();
    },
  });
  const failedSave = errorAbout(error, 'skipTest');

  return (
    <Dialog title={stored ? `Edit ${stored.name}` : 'New connection'} onClose={onClose}>
      <form
        ref={form}
        method="post"
        className="flex flex-col gap-3"
        onChange={() => outcome && reset()}
        onSubmit={(event) => {
          event.preventDefault();
          mutate('save');
        }}
      >
        <Field
          label="Name"
          name="name"
          defaultValue={opened?.name}
          hint="Nodes use the connection by this name."
          error={errorAbout(error, 'name')}
          autoComplete="off"
          required
        />
        <div className="flex items-start justify-between gap-3 rounded-md border bg-sunken px-3 py-2">
          <div className="min-w-0">
            <p className="font-medium">{type.title}</p>
            <p className="text-muted text-small">{type.description}</p>
          </div>
          {!stored && (
            <Button className="shrink-0" onClick={onChangeType}>
              Change type
            </Button>
          )}
        </div>
        {type.oauth && <AccountNote stored={stored} />}
        <ConnectionFields type={type} stored={opened} error={error} />
        <Checkbox
          label="Active: steps may use it"
          name="isActive"
          defaultChecked={opened?.isActive ?? true}
        />
        {stored && stored.usedBy.length > 0 && (
          <p className="text-muted">
            Used by <UsedBy processes={stored.usedBy} />
          </p>
        )}
        <FormError error={error} />
        <p role="status" className={`wrap-anywhere empty:hidden ${outcome?.ok ? 'text-good' : 'text-bad'}`}>
          {outcome?.message ?? failedSave}
        </p>
        {failedSave && (
          <Button className="self-start" onClick={() => mutate('save untested')}>
            Save untested
          </Button>
        )}
        <DialogActions>
          {!needsAccount && (
            <Button className="mr-auto" disabled={isPending} onClick={() => mutate('test')}>
              Test
            </Button>
          )}
          <Button onClick={onClose}>Cancel</Button>
          <SubmitButton disabled={isPending}>
            {needsAccount ? 'Save and connect' : isPending ? 'Testing…' : 'Save'}
          </SubmitButton>
        </DialogActions>
      </form>
    </Dialog>
  );
}
