import { useQueryClient } from '@tanstack/react-query';
import type { VariablesOf } from 'gql.tada';
import { request } from '@/app/_api/graphql';
import { UPDATE_DASHBOARD } from './tiles/documents';

export function useUpdate(
  id: string,
): (input: VariablesOf<typeof UPDATE_DASHBOARD>['input']) => Promise<void> {
  const client = useQueryClient();
  return async (input) => {
    const { updateDashboard } = await request(UPDATE_DASHBOARD, { id, input });
    await client.cancelQueries({ queryKey: ['dashboards', id] });
    client.setQueryData(['dashboards', id], updateDashboard);
  };
}
