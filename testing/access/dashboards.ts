import { ALL_RUNS, createDashboard, saveQuery, tileOf } from '../dashboards';

export async function furnishDashboards(owner, marker: string) {
  const queryId = await saveQuery(owner, ALL_RUNS, `Query ${marker}`);
  const dashboard = await createDashboard(owner, `Dashboard ${marker}`, [tileOf(queryId)]);
  const tiles = [tileOf(queryId)];
  return {
    'Dashboard.id': dashboard.id,
    'CreateDashboardInput.tiles': tiles,
    'UpdateDashboardInput.tiles': tiles,
    'SavedQuery.id': queryId,
    'SavedQuery.definition': ALL_RUNS,
    'savedQueryResult.id': queryId,
    'previewQuery.definition': ALL_RUNS,
  };
}
