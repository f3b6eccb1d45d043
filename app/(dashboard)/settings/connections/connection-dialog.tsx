import { useMutation, useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useRef, useState } from 'react';
import { request } from '@/app/_api/graphql';
import { Button } from '@/app/_ui/button';
import { Dialog, DialogActions } from '@/app/_ui/dialog';
import { CONTROL, errorAbout, Field, FormError, Labelling } from '@/app/_ui/field';
import type { ConnectionType } from '@/model/connection-type';
import { CONNECTION_TYPES } from '@/nodes/connections/types';
import { ConnectionFields, readFields } from './connection-fields';
import { type Connection, CREATE, TEST, UPDATE } from './documents';
import { UsedBy } from './used-by';

type Action = 'test' | 'save' | 'save untested';

const TYPES = [...CONNECTION_TYPES.values()];

/** Gives the outcome of a test, and nothing once it has saved. */
async function perform(
  action: Action,
  type: ConnectionType,
  form: FormData,
  id: string | undefined,
): Promise<{ ok: boolean; message: string } | undefined> {
  const fields = readFields(type, form);
  if (action === 'test') return (await request(TEST, { id, type: type.type, fields })).testConnection;
  const input = {
    name: String(form.get('name')),
    fields,
    isActive: form.has('isActive'),
    skipTest: action === 'save untested',
  };
  await (id ? request(UPDATE, { id, input }) : request(CREATE, { input: { ...input, type: type.type } }));
  return undefined;
}

export function ConnectionDialog({ stored, onClose }: { stored?: Connection; onClose(): void }): ReactNode {
  const client = useQueryClient();
  const form = useRef<HTMLFormElement>(null);
  const [typeName, setTypeName] = useState(stored?.type);
  const type = (TYPES.find((each) => each.type === typeName) ?? TYPES[0]) as ConnectionType;
  const {
    mutate,
    reset,
    data: outcome,
    error,
    isPending,
  } = useMutation({
    mutationFn: (action: Action) =>
      perform(action, type, new FormData(form.current ?? undefined), stored?.id),
    async onSuccess(_outcome, action) {
      await client.invalidateQueries({ queryKey: ['connections'] });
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
          defaultValue={stored?.name}
          hint="Nodes use the connection by this name."
          error={errorAbout(error, 'name')}
          autoComplete="off"
          required
        />
        <Labelling label="Type" hint={type.description}>
          {(control) => (
            <select
              {...control}
              value={type.type}
              disabled={Boolean(stored)}
              onChange={(event) => {
                setTypeName(event.target.value);
                reset();
              }}
              className={`h-8 ${CONTROL}`}
            >
              {TYPES.map((each) => (
                <option key={each.type} value={each.type}>
                  {each.title}
                </option>
              ))}
            </select>
          )}
        </Labelling>
        <ConnectionFields type={type} stored={stored} error={error} />
        <label className="flex items-center gap-2">
          <input type="checkbox" name="isActive" defaultChecked={stored?.isActive ?? true} />
          Active: steps may use it
        </label>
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
          <Button className="mr-auto" disabled={isPending} onClick={() => mutate('test')}>
            Test
          </Button>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" look="primary" disabled={isPending}>
            {isPending ? 'Testing…' : 'Save'}
          </Button>
        </DialogActions>
      </form>
    </Dialog>
  );
}
