'use client';

import type { ReactNode } from 'react';
import { graphql, request, useRefresh } from '@/app/_api/graphql';
import { useViewer } from '@/app/_api/use-viewer';
import { ConfirmButton } from '@/app/_ui/confirm-button';
import { Toolbar } from '@/app/_ui/toolbar';
import { DeadLettersTable } from '../dead-letters-table';

const CLEAR = graphql('mutation ClearDeadLetters { clearDeadLetters }');

export function DeadLetterList(): ReactNode {
  const refresh = useRefresh('deadLetters');
  const mayWrite = useViewer().can('device:write');
  return (
    <>
      <Toolbar about="The last 100 of each device are kept.">
        {mayWrite && (
          <ConfirmButton
            label="Clear all"
            question="Delete all dead letters?"
            action={() => request(CLEAR, {}).then(refresh)}
          >
            Their messages are gone for good.
          </ConfirmButton>
        )}
      </Toolbar>
      <DeadLettersTable />
    </>
  );
}
