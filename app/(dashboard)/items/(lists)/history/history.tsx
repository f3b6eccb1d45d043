'use client';

import type { ReactNode } from 'react';
import { TransitionsTable } from '../../transitions-table';
import { useSearch } from '../search';

export function History(): ReactNode {
  const { filter, fields } = useSearch('A whole EPC');
  return (
    <>
      {fields}
      <TransitionsTable filter={filter} namesItems />
    </>
  );
}
