import { once } from 'node:events';
import { createServer } from 'node:http';
import type { Listening } from '@/lib/address';
import { messageOf, Refusal } from '@/model/errors';
import { answerMetrics, type MetricsSource } from './kit/metrics';
import { prepareRefusal, sendJson, sendProblem } from './kit/responses';

/** `/metrics` and `/healthz`, for a role that has no web server, or to keep them off the public port. */
export async function serveMetrics({ host, port }: Listening, source: MetricsSource): Promise<Disposable> {
  const server = createServer((request, response) => {
    const [path] = (request.url ?? '').split('?');
    if (path === '/healthz') return sendJson(response, 200, { status: 'alive' });
    if (path !== '/metrics') return sendProblem(response, 404, 'There is nothing at this address.');
    answerMetrics({ request, response }, source).catch((error: unknown) =>
      sendProblem(
        response,
        error instanceof Refusal ? prepareRefusal(response, error) : 500,
        messageOf(error),
      ),
    );
  });
  await once(server.listen(port, host), 'listening');
  return { [Symbol.dispose]: () => server.close().closeAllConnections() };
}
