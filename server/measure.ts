import type { ServerResponse } from 'node:http';
import type { Tally } from '@/domain/insight/operations/metrics/instruments';
import type { WorkMetrics } from '@/domain/insight/operations/metrics/work-metrics';
import type { Route } from './routes/routes';

const CALLER_LEFT = 499;

/** Such as `/api/v1/files/:id`. */
function nameOf({ path }: Route): string {
  return path.source
    .replace(/^\^|(\\\/\?)?\$$/g, '')
    .replaceAll('\\', '')
    .replaceAll('([^/]+)', ':id');
}

/** Counts and times requests by their route. Pages and unknown paths share one name. */
export function createMeasurer(
  metrics: WorkMetrics,
): (route: Route | undefined, response: ServerResponse) => void {
  const tallies = new Map<Route | undefined, Tally>();
  return (route, response) => {
    if (!tallies.has(route)) tallies.set(route, metrics.requestsTo(route ? nameOf(route) : 'pages'));
    const begunAt = performance.now();
    response.on('close', () =>
      tallies
        .get(route)
        ?.note(
          response.headersSent ? response.statusCode : CALLER_LEFT,
          (performance.now() - begunAt) / 1000,
        ),
    );
  };
}
