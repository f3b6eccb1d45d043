'use client';

import { XIcon } from 'lucide-react';
import { useRouter, useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { useProcessNames } from '@/app/_api/use-process-names';
import { Button, ButtonLink } from '@/app/_ui/button';
import { TimeRangePicker } from '@/app/_ui/charts/time-range-picker';
import { CONTROL } from '@/app/_ui/field';
import { Form } from '@/app/_ui/form';
import { PageHeader } from '@/app/_ui/header';
import { BareSelect } from '@/app/_ui/select';
import { Empty } from '@/app/_ui/states';
import { STATUSES } from '@/app/_ui/status';
import { durationOf } from '@/app/_ui/time';
import { BulkActions } from './bulk-actions';
import { addressOfRuns, filterIn, isSearch, type RunFilter } from './filter';
import { RunsTable } from './runs-table';

interface Control {
  value: string;
  onChange(value: string): void;
}

function TextFilter({ value, onChange }: Control): ReactNode {
  return (
    <Form className="" onSubmit={(typed) => onChange(typed('text').trim())}>
      <input
        key={value}
        type="search"
        name="text"
        aria-label="Search"
        placeholder="Search data and errors"
        maxLength={200}
        defaultValue={value}
        onChange={(event) => event.target.value || onChange('')}
        className={`h-8 w-48 placeholder:text-muted ${CONTROL}`}
      />
    </Form>
  );
}

interface Choices {
  label: string;
  all: string;
  choices: { id: string; name: string }[];
}

function Filter({ label, all, choices, value, onChange }: Control & Choices): ReactNode {
  return (
    <BareSelect
      aria-label={label}
      options={[{ value: '', label: all }, ...choices.map(({ id, name }) => ({ value: id, label: name }))]}
      value={value}
      onChange={onChange}
      className="max-w-36 truncate md:max-w-56"
    />
  );
}

const STATUS_CHOICES = Object.entries(STATUSES).map(([id, { word }]) => ({ id, name: word }));

/** Figures link to these. They have no control, but can be taken off. */
const LINKED_FILTERS: [keyof RunFilter, (value: string) => string][] = [
  ['failedNode', (node) => `Failed at ${node}`],
  ['minDurationMs', (milliseconds) => `Took ${durationOf(Number(milliseconds))} or longer`],
  ['usedModel', () => 'Used a model'],
];

export function RunList(): ReactNode {
  const router = useRouter();
  const filter = filterIn(useSearchParams());
  const address = addressOfRuns(filter);
  const controlOf = (key: keyof RunFilter): Control => ({
    value: filter[key],
    onChange: (value) => router.replace(addressOfRuns({ ...filter, [key]: value })),
  });
  const empty = Object.values(filter).some(Boolean) ? (
    <Empty title="No runs match" action={<ButtonLink href="/runs">Show all runs</ButtonLink>} />
  ) : (
    <Empty title="No runs yet" action={<ButtonLink href="/processes">Go to processes</ButtonLink>}>
      Open a process and start it, or call its webhook.
    </Empty>
  );
  return (
    <>
      <PageHeader title="Runs">
        {LINKED_FILTERS.filter(([key]) => filter[key]).map(([key, describe]) => (
          <Button key={key} title="Remove this filter" onClick={() => controlOf(key).onChange('')}>
            <span className="max-w-64 truncate">{describe(filter[key])}</span> <XIcon size={14} />
          </Button>
        ))}
        <TextFilter {...controlOf('text')} />
        <Filter {...controlOf('process')} label="Process" all="All processes" choices={useProcessNames()} />
        <Filter {...controlOf('status')} label="Status" all="Any status" choices={STATUS_CHOICES} />
        <TimeRangePicker {...controlOf('within')} unbounded="Any time" />
      </PageHeader>
      {/* They cannot search, so they would reach runs that are not shown. */}
      {!isSearch(filter) && <BulkActions key={`actions ${address}`} filter={filter} />}
      <RunsTable key={address} filter={filter} layout="wide" empty={empty} />
    </>
  );
}
