'use client';

import type { ResultOf } from 'gql.tada';
import { type ReactNode, useState } from 'react';
import { graphql, request, useRefresh, useRequest } from '@/app/_api/graphql';
import { useEdit } from '@/app/_api/use-edit';
import { Button, SubmitButton } from '@/app/_ui/button';
import { FormError } from '@/app/_ui/field';
import { Form } from '@/app/_ui/form';
import { SectionHeader } from '@/app/_ui/header';
import { Loaded } from '@/app/_ui/states';
import type { Retention } from '@/model/retention';
import { LimitFields, OnlyFailedField } from './limit-fields';
import { inBrief, RECORD_LIMITS, RUN_LIMITS, readLimits } from './limits';
import { ProcessRetentionDialog } from './process-retention-dialog';
import { useConfirmedSave } from './use-confirmed-save';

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

const LIMITS = [...RUN_LIMITS, ...RECORD_LIMITS];
const LABELS = {
  ...Object.fromEntries(LIMITS.map(({ name, label }) => [name, `the days for ${label.toLowerCase()}`])),
  keepOnlyFailedData: "Keep only failed runs' data",
};

function PolicyForm({ stored }: { stored: Saved }): ReactNode {
  const refresh = useRefresh('retention');
  const {
    opened: saved,
    key,
    merge,
    reopen,
  } = useEdit(stored, {
    valuesOf: ({ exceptions, ...policy }): Partial<Retention> => policy,
    reread: async () => (await request(RETENTION, {})).retention,
    labels: LABELS,
  });
  const { submit, error, isPending, isSaved, question } = useConfirmedSave(
    async (wanted: Partial<Retention>) => {
      const { current, merged, changes } = await merge(wanted);
      async function save(): Promise<void> {
        await request(SET, { input: changes });
        await reopen();
        await refresh();
      }
      return { before: current, after: merged, save };
    },
  );
  return (
    <>
      <Form
        key={key}
        onSubmit={(text) => submit(readLimits(LIMITS, text))}
        className="flex max-w-4xl flex-col gap-4 px-4 pb-6 md:px-6"
      >
        <p className="text-muted">
          How long things are kept. A run's days count from its end, so an unfinished run is never touched.
        </p>
        <div className="grid gap-x-10 gap-y-4 lg:grid-cols-2">
          <div className="space-y-4">
            <LimitFields saved={saved} limits={RUN_LIMITS} error={error} />
            <OnlyFailedField saved={saved} />
          </div>
          <div className="space-y-4">
            <LimitFields saved={saved} limits={RECORD_LIMITS} error={error} />
          </div>
        </div>
        <FormError error={error} />
        <div className="flex items-center gap-3">
          <SubmitButton disabled={isPending}>Save</SubmitButton>
          <span role="status" className="text-muted">
            {isSaved && 'Saved.'}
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
  const query = useRequest(['retention'], RETENTION, {}, { gcTime: 0 });
  return (
    <>
      <SectionHeader title="Retention" />
      <Loaded query={query}>
        {({ retention }) => (
          <>
            <PolicyForm stored={retention} />
            <Exceptions processes={retention.exceptions} />
          </>
        )}
      </Loaded>
    </>
  );
}
