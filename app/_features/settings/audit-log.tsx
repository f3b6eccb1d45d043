'use client';

import { type ReactNode, useState } from 'react';
import { graphql, useRequest } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { ExportLink } from '@/app/_ui/export-link';
import { Field } from '@/app/_ui/field';
import { SectionHeader } from '@/app/_ui/header';
import { Select } from '@/app/_ui/select';
import { Empty } from '@/app/_ui/states';
import { type Column, Table, TwoLines } from '@/app/_ui/table';
import { instantOf, Time } from '@/app/_ui/time';

const EVENTS = graphql(`
  query AuditEvents($filter: AuditFilter, $after: String) {
    auditEvents(filter: $filter, after: $after) {
      nodes { id at action actor subject address details }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
const ACTIONS = graphql('query AuditActions { auditActions }');
type AuditEvent = NodeOf<typeof EVENTS>;

function inWords(action: string): string {
  return action
    .replace('.', ': ')
    .replaceAll('_', ' ')
    .replace(/^api|^./, (start) => start.toUpperCase());
}

function Details({ details }: AuditEvent): ReactNode {
  const facts = Object.entries(details ?? {}).filter(
    ([name, value]) => value !== null && !/Ids?$/.test(name),
  );
  const text = facts
    .map(([name, value]) => `${name}: ${JSON.stringify(value).replaceAll('"', '')}`)
    .join(', ');
  return (
    <span title={text} className="text-muted text-small">
      {text}
    </span>
  );
}

const COLUMNS: Column<AuditEvent>[] = [
  { title: 'What', cell: ({ action, subject }) => <TwoLines below={subject}>{inWords(action)}</TwoLines> },
  { title: 'Details', minor: true, cell: (event) => <Details {...event} /> },
  { title: 'From', width: 'w-40', minor: true, cell: ({ address }) => address },
  {
    title: 'When and who',
    width: 'w-44 lg:w-64',
    cell: ({ at, actor }) => (
      <TwoLines below={actor}>
        <Time at={at} />
      </TwoLines>
    ),
  },
];

export function AuditLog(): ReactNode {
  const [chosen, setChosen] = useState<Record<string, string>>({});
  const choose = (name: string, value: string): void => setChosen({ ...chosen, [name]: value });
  const filter = Object.fromEntries(Object.entries(chosen).filter(([, value]) => value));
  const pages = usePages(['audit', filter], pagesOf(EVENTS, { filter }));
  const actions = useRequest(['auditActions'], ACTIONS, {}).data?.auditActions ?? [];
  return (
    <>
      <SectionHeader title="Audit log">
        <ExportLink of="audit" filter={filter} />
      </SectionHeader>
      <div className="grid grid-cols-2 gap-3 px-4 pb-3 md:px-6 lg:grid-cols-4">
        <Select
          label="Event"
          options={{ '': 'All', ...Object.fromEntries(actions.map((action) => [action, inWords(action)])) }}
          onChange={(picked) => choose('action', picked)}
        />
        <Field
          label="Search"
          type="search"
          placeholder="Person, name or address"
          onChange={({ target }) => choose('search', target.value)}
        />
        <Field
          label="First day"
          type="date"
          onChange={({ target }) => choose('since', instantOf(`${target.value}T00:00`))}
        />
        <Field
          label="Last day"
          type="date"
          onChange={({ target }) => choose('until', instantOf(`${target.value}T24:00`))}
        />
      </div>
      <Table
        label="Audit log"
        pages={pages}
        columns={COLUMNS}
        empty={<Empty title="No events match">Widen the filter.</Empty>}
      />
    </>
  );
}
