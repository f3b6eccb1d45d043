'use client';

import type { ReactNode } from 'react';
import { useSearch } from './search';
import { TransitionsTable } from './transitions-table';

export function History(): ReactNode {
  const { filter, fields } = useSearch('A whole EPC');
  return (
    <>
      {fields}
      <TransitionsTable filter={filter} namesItems />
    </>
  );
}
