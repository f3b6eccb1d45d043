'use client';

import type { ReactNode } from 'react';
import { request } from '@/app/_api/graphql';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { Empty } from '@/app/_ui/states';
import { type Column, Table, TwoLines } from '@/app/_ui/table';
import { Toolbar } from '@/app/_ui/toolbar';
import { OPERATION_LABELS } from '@/model/places/configuration';
import { READER_TYPE_LABELS } from '@/model/places/readers';
import { AddButton, ChangeMenu, confirmingChange } from '../changes';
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
  {
    title: 'Name',
    cell: (recipe) => (
      <TwoLines below={summaryOf(recipe)}>
        <span className="font-medium">{recipe.name}</span>
      </TwoLines>
    ),
  },
  { title: 'Type', width: 'w-28', cell: ({ type }) => OPERATION_LABELS[type] },
  {
    title: 'Change',
    width: 'w-20',
    cell: (recipe) => (
      <ChangeMenu
        dialogs={{
          Edit: (onClose) => <RecipeDialog saved={recipe} onClose={onClose} />,
          Delete: confirmingChange({
            label: 'Delete',
            question: `Delete ${recipe.name}?`,
            action: () => request(DELETE, { id: recipe.id }),
            effect: 'Jobs that are running keep their copy of it.',
          }),
        }}
      />
    ),
  },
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
