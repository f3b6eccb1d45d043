import type { ResultOf } from 'gql.tada';
import { type ReactNode, useState } from 'react';
import { graphql, request, useRefresh, useRequest } from '@/app/_api/graphql';
import { useEdit } from '@/app/_api/use-edit';
import { Button, SubmitButton } from '@/app/_ui/button';
import { Dialog, DialogActions } from '@/app/_ui/dialog';
import { FormError } from '@/app/_ui/field';
import { Form } from '@/app/_ui/form';
import { Select } from '@/app/_ui/select';
import { Loaded } from '@/app/_ui/states';
import type { RunRetention } from '@/model/retention';
import { LimitFields, OnlyFailedField } from './limit-fields';
import { inBrief, RUN_LIMITS, readLimits } from './limits';
import { useConfirmedSave } from './use-confirmed-save';

const POLICIES = graphql(`
  query ProcessRetention($id: ID!) {
    retention { runDays dataDays fileDays keepOnlyFailedData }
    process(id: $id) { retention { runDays dataDays fileDays keepOnlyFailedData } }
  }
`);
const SET = graphql(`
  mutation SetProcessRetention($id: ID!, $input: ProcessRetentionInput!) { setProcessRetention(id: $id, input: $input) { id } }
`);
const CLEAR = graphql('mutation ClearProcessRetention($id: ID!) { clearProcessRetention(id: $id) { id } }');

interface Props {
  id: string;
  onClose(): void;
}

type Policies = ResultOf<typeof POLICIES>;
/** Null follows the organization. */
type Own = Partial<RunRetention> | null;

function PolicyForm({ id, onClose, stored }: Props & { stored: Policies }): ReactNode {
  const refresh = useRefresh('retention');
  const { opened, merge } = useEdit(stored, {
    valuesOf: ({ retention, process }) => ({ shared: retention, own: (process?.retention ?? null) as Own }),
    reread: () => request(POLICIES, { id }),
    labels: { own: "how long this process's runs are kept" },
  });
  const { retention: shared, process } = opened;
  const [hasOwn, setHasOwn] = useState(Boolean(process?.retention));
  const inForce = process?.retention ?? shared;
  const { submit, error, isPending, question } = useConfirmedSave(async (own: Own) => {
    const { current, merged, changes } = await merge({ shared, own });
    async function save(): Promise<void> {
      if (changes.own) await request(SET, { id, input: changes.own });
      if (changes.own === null) await request(CLEAR, { id });
      onClose();
      await refresh();
    }
    return { before: current.own ?? current.shared, after: merged.own ?? merged.shared, save };
  });
  return (
    <>
      <Form onSubmit={(text) => submit(hasOwn ? readLimits(RUN_LIMITS, text) : null)}>
        <Select
          label="Its runs are kept"
          options={{ shared: "As long as the organization's", own: 'By limits of its own' }}
          hint={hasOwn ? "Days count from a run's end." : inBrief(shared)}
          value={hasOwn ? 'own' : 'shared'}
          onChange={(picked) => setHasOwn(picked === 'own')}
        />
        {hasOwn && (
          <>
            <LimitFields saved={inForce} limits={RUN_LIMITS} error={error} />
            <OnlyFailedField saved={inForce} />
          </>
        )}
        <FormError error={error} />
        <DialogActions>
          <Button onClick={onClose}>Cancel</Button>
          <SubmitButton disabled={isPending}>Save</SubmitButton>
        </DialogActions>
      </Form>
      {question}
    </>
  );
}

export function ProcessRetentionDialog({ id, onClose }: Props): ReactNode {
  // The form takes its values once, so it must not be given old ones.
  const query = useRequest(['retention', id], POLICIES, { id }, { gcTime: 0 });
  return (
    <Dialog title="Retention" onClose={onClose}>
      <Loaded query={query}>{(stored) => <PolicyForm id={id} onClose={onClose} stored={stored} />}</Loaded>
    </Dialog>
  );
}
