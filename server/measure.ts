import type { ServerResponse } from 'node:http';
import type { WorkMetrics } from '@/domain/kit/work-metrics';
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
  routes: Route[],
): (route: Route | undefined, response: ServerResponse) => void {
  const names = new Map<Route | undefined, string>(routes.map((route) => [route, nameOf(route)]));
  return (route, response) => {
    const begunAt = performance.now();
    response.on('close', () => {
      const status = response.headersSent ? response.statusCode : CALLER_LEFT;
      metrics.requestEnded(names.get(route) ?? 'pages', status, (performance.now() - begunAt) / 1000);
    });
  };
}
