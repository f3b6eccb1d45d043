'use client';

import { useRouter, useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { useProcessNames } from '@/app/_api/use-process-names';
import { RunsTable } from '@/app/_runs/runs-table';
import { ButtonLink } from '@/app/_ui/button';
import { CONTROL } from '@/app/_ui/field';
import { PageHeader } from '@/app/_ui/header';
import { Empty } from '@/app/_ui/states';
import { STATUSES, type Status } from '@/app/_ui/status';
import { BulkActions } from './bulk-actions';

interface FilterProps {
  /** Its key in the address, so that a filtered list can be linked to. */
  name: string;
  label: string;
  all: string;
  choices: { id: string; name: string }[];
}

function Filter({ name, label, all, choices }: FilterProps): ReactNode {
  const router = useRouter();
  const search = useSearchParams();
  function choose(value: string): void {
    const changed = new URLSearchParams(search);
    if (value) changed.set(name, value);
    else changed.delete(name);
    router.replace(`/runs?${changed}`);
  }
  return (
    <select
      aria-label={label}
      value={search.get(name) ?? ''}
      onChange={(event) => choose(event.target.value)}
      className={`h-8 max-w-36 truncate md:max-w-56 ${CONTROL}`}
    >
      <option value="">{all}</option>
      {choices.map((choice) => (
        <option key={choice.id} value={choice.id}>
          {choice.name}
        </option>
      ))}
    </select>
  );
}

const STATUS_CHOICES = Object.entries(STATUSES).map(([id, { word }]) => ({ id: id as Status, name: word }));

export function RunList(): ReactNode {
  const search = useSearchParams();
  const processId = search.get('process') || null;
  const status = STATUS_CHOICES.find(({ id }) => id === search.get('status'))?.id ?? null;
  const empty =
    processId || status ? (
      <Empty title="No runs match" action={<ButtonLink href="/runs">Show all runs</ButtonLink>} />
    ) : (
      <Empty title="No runs yet" action={<ButtonLink href="/processes">Go to processes</ButtonLink>}>
        Open a process and start it, or call its webhook.
      </Empty>
    );
  return (
    <>
      <PageHeader title="Runs">
        <Filter name="process" label="Process" all="All processes" choices={useProcessNames()} />
        <Filter name="status" label="Status" all="Any status" choices={STATUS_CHOICES} />
      </PageHeader>
      <BulkActions key={`${processId} ${status}`} processId={processId} status={status} />
      <RunsTable processId={processId} status={status} layout="wide" empty={empty} />
    </>
  );
}
