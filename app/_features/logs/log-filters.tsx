import { useSearchParams } from 'next/navigation';
import type { ReactNode, RefCallback } from 'react';
import { putInAddress } from '@/app/_api/put-in-address';
import { useProcessNames } from '@/app/_api/use-process-names';
import { Field } from '@/app/_ui/field';
import { Form } from '@/app/_ui/form';
import { namesById, Select } from '@/app/_ui/select';
import { instantOf } from '@/app/_ui/time';
import type { LogFilter } from './documents';

const LEVEL_CHOICES = {
  '': 'All levels',
  DEBUG: 'Debug and above',
  INFO: 'Info and above',
  WARN: 'Warnings and above',
  ERROR: 'Errors and above',
  CRITICAL: 'Critical',
};

/** As a `datetime-local` input takes it. */
function localTimeOf(instant: string | undefined): string {
  return instant ? new Date(instant).toLocaleString('sv').replace(' ', 'T').slice(0, -3) : '';
}

/** The filter is kept in the address, so that a search can be linked to. */
export function filterOf(search: URLSearchParams): LogFilter & Record<string, string> {
  const given = {
    level: Object.keys(LEVEL_CHOICES).find((level) => level === search.get('level')),
    processId: search.get('process'),
    runId: search.get('run'),
    since: instantOf(search.get('since')),
    until: instantOf(search.get('until')),
    text: search.get('text'),
  };
  return Object.fromEntries(Object.entries(given).flatMap(([name, value]) => (value ? [[name, value]] : [])));
}

/** The address can change from outside, but what someone is typing must not be overwritten. */
function showing(value: string): RefCallback<HTMLInputElement> {
  return (input) => {
    if (input && input !== document.activeElement) input.value = value;
  };
}

function TimeField({
  name,
  label,
  instant,
}: {
  name: string;
  label: string;
  instant: string | undefined;
}): ReactNode {
  return (
    <Field
      label={label}
      type="datetime-local"
      ref={showing(localTimeOf(instant))}
      max="9999-12-31T23:59"
      onChange={({ target }) => putInAddress(name, instantOf(target.value))}
    />
  );
}

export function LogFilters(): ReactNode {
  const { text, level, processId, since, until } = filterOf(useSearchParams());
  const processes = namesById(useProcessNames());
  return (
    <div className="grid grid-cols-2 gap-3 border-b px-4 py-3 md:px-6 xl:grid-cols-[2fr_repeat(4,minmax(0,1fr))]">
      <Form className="max-xl:col-span-2" onSubmit={(typed) => putInAddress('text', typed('text').trim())}>
        <Field
          label="Search"
          type="search"
          name="text"
          placeholder="Type a text, and press Enter"
          maxLength={300}
          ref={showing(text ?? '')}
          onChange={({ target }) => target.value || putInAddress('text', '')}
          onBlur={({ target }) => putInAddress('text', target.value.trim())}
        />
      </Form>
      <Select
        label="Level"
        options={LEVEL_CHOICES}
        value={level ?? ''}
        onChange={(picked) => putInAddress('level', picked)}
      />
      <Select
        label="Process"
        options={{ '': 'All processes', ...processes }}
        value={processId ?? ''}
        onChange={(picked) => putInAddress('process', picked)}
      />
      <TimeField name="since" label="From" instant={since ?? undefined} />
      <TimeField name="until" label="Until" instant={until ?? undefined} />
    </div>
  );
}
