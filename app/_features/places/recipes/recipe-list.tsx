'use client';

import type { ReactNode } from 'react';
import { request } from '@/app/_api/graphql';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { Empty } from '@/app/_ui/states';
import { type Column, nameColumn, Table } from '@/app/_ui/table';
import { Toolbar } from '@/app/_ui/toolbar';
import { OPERATION_LABELS } from '@/model/places/configuration';
import { READER_TYPE_LABELS } from '@/model/places/readers';
import { AddButton, changeColumn } from '../changes';
import { DELETE, RECIPES, type Recipe } from './documents';
import { RecipeDialog } from './recipe-dialog';

function summaryOf({ defaultConfiguration, mappings }: Recipe): string {
  const mapped = mappings.map(
    ({ device, readerType, configuration }) =>
      `${readerType ? READER_TYPE_LABELS[readerType] : device?.name}: ${configuration.name}`,
  );
  return [defaultConfiguration?.name, ...mapped].filter(Boolean).join(' · ');
}

const COLUMNS: Column<Recipe>[] = [
  nameColumn('Name', summaryOf),
  { title: 'Type', width: 'w-28', cell: ({ type }) => OPERATION_LABELS[type] },
  changeColumn<Recipe>(RecipeDialog, (id) => request(DELETE, { id })),
];

export function RecipeList(): ReactNode {
  const pages = usePages(['places', 'recipes'], pagesOf(RECIPES));
  return (
    <>
      <Toolbar about="Which configuration each reader gets, and how reads become zones.">
        <AddButton label="New recipe" dialog={(onClose) => <RecipeDialog onClose={onClose} />} />
      </Toolbar>
      <Table
        label="Recipes"
        pages={pages}
        columns={COLUMNS}
        empty={
          <Empty title="No recipes yet">
            Make a configuration first, and then a recipe to start jobs with.
          </Empty>
        }
      />
    </>
  );
}
