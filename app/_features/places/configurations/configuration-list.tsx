'use client';

import type { ReactNode } from 'react';
import { request } from '@/app/_api/graphql';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { Empty } from '@/app/_ui/states';
import { type Column, Table, TwoLines } from '@/app/_ui/table';
import { Toolbar } from '@/app/_ui/toolbar';
import { OPERATION_LABELS } from '@/model/places/configuration';
import { AddButton, ChangeMenu, confirmingChange } from '../changes';
import { ConfigurationDialog } from './configuration-dialog';
import { CONFIGURATIONS, type Configuration, DELETE } from './documents';

function summaryOf({ transmitPowerInDbm: dbm, session, antennas, filter }: Configuration): string {
  const parts = [
    dbm !== null && `${dbm} dBm`,
    session !== null && `session ${session}`,
    antennas.length > 0 && `antennas ${antennas.join(', ')}`,
    filter && `filter ${filter.tagMask}`,
  ];
  return parts.filter(Boolean).join(' · ');
}

const COLUMNS: Column<Configuration>[] = [
  {
    title: 'Name',
    cell: (each) => (
      <TwoLines below={summaryOf(each)}>
        <span className="font-medium">{each.name}</span>
      </TwoLines>
    ),
  },
  { title: 'Operation', width: 'w-28', cell: ({ operation }) => OPERATION_LABELS[operation] },
  {
    title: 'Change',
    width: 'w-20',
    cell: (each) => (
      <ChangeMenu
        dialogs={{
          Edit: (onClose) => <ConfigurationDialog saved={each} onClose={onClose} />,
          Delete: confirmingChange({
            label: 'Delete',
            question: `Delete ${each.name}?`,
            action: () => request(DELETE, { id: each.id }),
            effect: 'Jobs that are running keep their copy of it.',
          }),
        }}
      />
    ),
  },
];

export function ConfigurationList(): ReactNode {
  const pages = usePages(['places', 'configurations'], pagesOf(CONFIGURATIONS));
  return (
    <>
      <Toolbar about="How a job uses a reader: its power, antennas and session.">
        <AddButton
          label="New configuration"
          dialog={(onClose) => <ConfigurationDialog onClose={onClose} />}
        />
      </Toolbar>
      <Table
        label="Configurations"
        pages={pages}
        columns={COLUMNS}
        empty={
          <Empty title="No configurations yet">
            Add one, and then give it to readers in a recipe. A name is all that it needs.
          </Empty>
        }
      />
    </>
  );
}
