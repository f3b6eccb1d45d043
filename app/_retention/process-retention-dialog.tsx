import { useQuery, useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { Button } from '@/app/_ui/button';
import { Dialog, DialogActions } from '@/app/_ui/dialog';
import { FormError } from '@/app/_ui/field';
import { Form } from '@/app/_ui/form';
import { Select } from '@/app/_ui/select';
import { Loaded } from '@/app/_ui/states';
import type { RunRetention } from '@/model/retention';
import { LimitFields, OnlyFailedField } from './limit-fields';
import { inBrief, RUN_LIMITS, readLimits } from './limits';
import { useCarefulSave } from './use-careful-save';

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

function PolicyForm({
  id,
  onClose,
  shared,
  own,
}: Props & { shared: RunRetention; own: RunRetention | null }): ReactNode {
  const client = useQueryClient();
  const [hasOwn, setHasOwn] = useState(own !== null);
  const inForce = own ?? shared;
  const { submit, mutation, question } = useCarefulSave(inForce, async (input) => {
    await (hasOwn ? request(SET, { id, input }) : request(CLEAR, { id }));
    onClose();
    await client.invalidateQueries({ queryKey: ['retention'] });
  });
  return (
    <>
      <Form onSubmit={(text) => submit(hasOwn ? readLimits(RUN_LIMITS, text) : shared)}>
        <Select
          label="Its runs are kept"
          options={{ shared: "As long as the organization's", own: 'By limits of its own' }}
          hint={hasOwn ? "Days count from a run's end." : inBrief(shared)}
          value={hasOwn ? 'own' : 'shared'}
          onChange={({ target }) => setHasOwn(target.value === 'own')}
        />
        {hasOwn && (
          <>
            <LimitFields saved={inForce} limits={RUN_LIMITS} error={mutation.error} />
            <OnlyFailedField saved={inForce} />
          </>
        )}
        <FormError error={mutation.error} />
        <DialogActions>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" look="primary" disabled={mutation.isPending}>
            Save
          </Button>
        </DialogActions>
      </Form>
      {question}
    </>
  );
}

export function ProcessRetentionDialog({ id, onClose }: Props): ReactNode {
  // The form takes its values once, so it must not be given old ones.
  const query = useQuery({
    queryKey: ['retention', id],
    queryFn: () => request(POLICIES, { id }),
    gcTime: 0,
  });
  return (
    <Dialog title="Retention" onClose={onClose}>
      <Loaded query={query}>
        {({ retention, process }) => (
          <PolicyForm id={id} onClose={onClose} shared={retention} own={process?.retention ?? null} />
        )}
      </Loaded>
    </Dialog>
  );
}
