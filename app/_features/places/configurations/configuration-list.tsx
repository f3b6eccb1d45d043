'use client';

import type { ReactNode } from 'react';
import { request } from '@/app/_api/graphql';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { Empty } from '@/app/_ui/states';
import { type Column, nameColumn, Table } from '@/app/_ui/table';
import { Toolbar } from '@/app/_ui/toolbar';
import { OPERATION_LABELS } from '@/model/places/configuration';
import { AddButton, changeColumn } from '../changes';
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
  nameColumn('Name', summaryOf),
  { title: 'Operation', width: 'w-28', cell: ({ operation }) => OPERATION_LABELS[operation] },
  changeColumn<Configuration>(ConfigurationDialog, (id) => request(DELETE, { id })),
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
