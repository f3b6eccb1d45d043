'use client';

import { useQuery, useQueryClient } from '@tanstack/react-query';
import type { ResultOf } from 'gql.tada';
import { type ReactNode, useState } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { LimitFields, OnlyFailedField } from '@/app/_retention/limit-fields';
import { inBrief, RECORD_LIMITS, RUN_LIMITS, readLimits } from '@/app/_retention/limits';
import { ProcessRetentionDialog } from '@/app/_retention/process-retention-dialog';
import { useCarefulSave } from '@/app/_retention/use-careful-save';
import { Button } from '@/app/_ui/button';
import { FormError } from '@/app/_ui/field';
import { Form } from '@/app/_ui/form';
import { SectionHeader } from '@/app/_ui/header';
import { Loaded } from '@/app/_ui/states';

const RETENTION = graphql(`
  query Retention {
    retention {
      runDays dataDays fileDays keepOnlyFailedData deviceEventDays itemHistoryDays taskDays modelCallDays
      exceptions { id name retention { runDays dataDays fileDays keepOnlyFailedData } }
    }
  }
`);
const SET = graphql(
  'mutation SetRetention($input: RetentionInput!) { setRetention(input: $input) { runDays } }',
);
type Saved = ResultOf<typeof RETENTION>['retention'];

function PolicyForm({ saved }: { saved: Saved }): ReactNode {
  const client = useQueryClient();
  const { submit, mutation, question } = useCarefulSave(saved, async (input) => {
    await request(SET, { input });
    await client.invalidateQueries({ queryKey: ['retention'] });
  });
  return (
    <>
      <Form
        onSubmit={(text) => submit(readLimits([...RUN_LIMITS, ...RECORD_LIMITS], text))}
        className="flex max-w-4xl flex-col gap-4 px-4 pb-6 md:px-6"
      >
        <p className="text-muted">
          How long things are kept. A run's days count from its end, so an unfinished run is never touched.
        </p>
        <div className="grid gap-x-10 gap-y-4 lg:grid-cols-2">
          <div className="space-y-4">
            <LimitFields saved={saved} limits={RUN_LIMITS} error={mutation.error} />
            <OnlyFailedField saved={saved} />
          </div>
          <div className="space-y-4">
            <LimitFields saved={saved} limits={RECORD_LIMITS} error={mutation.error} />
          </div>
        </div>
        <FormError error={mutation.error} />
        <div className="flex items-center gap-3">
          <Button type="submit" look="primary" disabled={mutation.isPending}>
            Save
          </Button>
          <span role="status" className="text-muted">
            {mutation.isSuccess && 'Saved.'}
          </span>
        </div>
      </Form>
      {question}
    </>
  );
}

function Exceptions({ processes }: { processes: Saved['exceptions'] }): ReactNode {
  const [changingId, setChangingId] = useState<string>();
  return (
    <section className="border-t pb-6">
      <SectionHeader title="Processes with limits of their own" />
      {processes.length === 0 && (
        <p className="px-4 text-muted md:px-6">
          None yet. On a process's page, choose “Retention…” from its menu.
        </p>
      )}
      <ul className="max-w-4xl space-y-3 px-4 md:px-6">
        {processes.map(({ id, name, retention }) => (
          <li key={id} className="flex items-center gap-3">
            <div className="min-w-0 flex-1">
              <div className="truncate font-medium">{name}</div>
              <div className="text-muted text-small">{inBrief(retention ?? {})}</div>
            </div>
            <Button aria-label={`Change ${name}`} onClick={() => setChangingId(id)}>
              Change
            </Button>
          </li>
        ))}
      </ul>
      {changingId && <ProcessRetentionDialog id={changingId} onClose={() => setChangingId(undefined)} />}
    </section>
  );
}

export function RetentionSettings(): ReactNode {
  const query = useQuery({ queryKey: ['retention'], queryFn: () => request(RETENTION, {}), gcTime: 0 });
  return (
    <>
      <SectionHeader title="Retention" />
      <Loaded query={query}>
        {({ retention }) => (
          <>
            <PolicyForm saved={retention} />
            <Exceptions processes={retention.exceptions} />
          </>
        )}
      </Loaded>
    </>
  );
}
