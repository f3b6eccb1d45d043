'use client';

import { useRouter, useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { useProcessNames } from '@/app/_api/use-process-names';
import { RunsTable } from '@/app/_runs/runs-table';
import { ButtonLink } from '@/app/_ui/button';
import { CONTROL } from '@/app/_ui/field';
import { Form } from '@/app/_ui/form';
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

function useFilter(name: string): [value: string, choose: (value: string) => void] {
  const router = useRouter();
  const search = useSearchParams();
  function choose(value: string): void {
    const changed = new URLSearchParams(search);
    if (value) changed.set(name, value);
    else changed.delete(name);
    router.replace(`/runs?${changed}`);
  }
  return [search.get(name) ?? '', choose];
}

function TextFilter(): ReactNode {
  const [text, choose] = useFilter('text');
  return (
    <Form className="" onSubmit={(typed) => choose(typed('text').trim())}>
      <input
        key={text}
        type="search"
        name="text"
        aria-label="Search"
        placeholder="Search data and errors"
        maxLength={200}
        defaultValue={text}
        onChange={(event) => event.target.value || choose('')}
        className={`h-8 w-48 placeholder:text-muted ${CONTROL}`}
      />
    </Form>
  );
}

function Filter({ name, label, all, choices }: FilterProps): ReactNode {
  const [value, choose] = useFilter(name);
  return (
    <select
      aria-label={label}
      value={value}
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

const HOUR_MS = 3_600_000;
const PERIODS = [
  { id: 'hour', name: 'Last hour', milliseconds: HOUR_MS },
  { id: 'day', name: 'Last 24 hours', milliseconds: 24 * HOUR_MS },
  { id: 'week', name: 'Last 7 days', milliseconds: 7 * 24 * HOUR_MS },
  { id: 'month', name: 'Last 30 days', milliseconds: 30 * 24 * HOUR_MS },
];

export function RunList(): ReactNode {
  const search = useSearchParams();
  const processId = search.get('process') || null;
  const status = STATUS_CHOICES.find(({ id }) => id === search.get('status'))?.id ?? null;
  const text = search.get('text') ?? '';
  const withinMs = PERIODS.find(({ id }) => id === search.get('within'))?.milliseconds;
  const empty =
    processId || status || text || withinMs ? (
      <Empty title="No runs match" action={<ButtonLink href="/runs">Show all runs</ButtonLink>} />
    ) : (
      <Empty title="No runs yet" action={<ButtonLink href="/processes">Go to processes</ButtonLink>}>
        Open a process and start it, or call its webhook.
      </Empty>
    );
  return (
    <>
      <PageHeader title="Runs">
        <TextFilter />
        <Filter name="process" label="Process" all="All processes" choices={useProcessNames()} />
        <Filter name="status" label="Status" all="Any status" choices={STATUS_CHOICES} />
        <Filter name="within" label="Time" all="Any time" choices={PERIODS} />
      </PageHeader>
      {/* They go by process and status alone, so they would reach runs that are not shown. */}
      {!text && !withinMs && (
        <BulkActions key={`${processId} ${status}`} processId={processId} status={status} />
      )}
      <RunsTable filter={{ processId, status, text, withinMs }} layout="wide" empty={empty} />
    </>
  );
}
