import type { IncomingMessage, ServerResponse } from 'node:http';
import { INTERNAL_MESSAGE, refusalFor } from '@/domain/refusals';
import { Refusal } from '@/model/errors';
import { foreignOriginOf, refuseForeignChange, screenForeignCall } from './cross-origin';
import type { Exchange, Site } from './exchange';
import { Ticket } from './gate';
import { createMeasurer } from './measure';
import type { Pages } from './pages';
import { prepareRefusal, sendJson, sendProblem } from './responses';
import type { Route } from './routes';
import { setCommonHeaders, setPageHeaders } from './security-headers';

const OWN_API = /^\/api\/(?!auth\/)/;

function sendFault({ site, response }: Exchange, error: unknown, route: Route | undefined): void {
  const runId = response.getHeader('x-run-id');
  const refusal = refusalFor(error, runId ? site.platform.log.child({ runId }) : site.platform.log);
  if (response.headersSent) return void response.destroy();
  const status = refusal ? prepareRefusal(response, refusal) : 500;
  const message = refusal?.message ?? INTERNAL_MESSAGE;
  const extensions = { ...refusal?.details, code: refusal?.code ?? 'INTERNAL_SERVER_ERROR' };
  if (route?.speaksGraphql) sendJson(response, status, { errors: [{ message, extensions }] });
  else sendProblem(response, status, message, extensions);
}

async function answer(exchange: Exchange, route: Route | undefined, pages: Pages | undefined): Promise<void> {
  const { request, response, path } = exchange;
  using ticket = exchange.ticket;
  if (!route?.isForMonitors) ticket.arrive();
  const origin = foreignOriginOf(exchange);
  if (route) response.setHeader('vary', 'origin');
  if (route && origin && (await screenForeignCall(exchange, route, origin)) === 'answered') return;
  if (route?.methods.includes(request.method ?? ''))
    return await route.handle(exchange, route.path.exec(path)?.slice(1) ?? []);
  if (route) {
    response.setHeader('allow', route.methods.join(', '));
    return sendProblem(
      response,
      405,
      `This address takes ${route.methods.join(' or ')}, not ${request.method}.`,
    );
  }
  if (!pages || OWN_API.test(path)) throw new Refusal('NOT_FOUND', 'There is nothing at this address.');
  if (origin) refuseForeignChange(exchange);
  setPageHeaders(exchange);
  ticket.enterAsVisitor();
  return await pages.serve(exchange);
}

export function createDispatcher(
  site: Site,
  routes: Route[],
  pages: Pages | undefined,
): (request: IncomingMessage, response: ServerResponse) => void {
  const measure = createMeasurer(site.platform.metrics);
  return (request, response) => {
    const [path = '/', ...search] = (request.url ?? '/').split('?');
    const query = new URLSearchParams(search.join('?'));
    const exchange = { site, request, response, path, query, ticket: new Ticket(site.gate) };
    const route = routes.find((each) => each.path.test(path));
    measure(route, response);
    setCommonHeaders(exchange);
    // Or a busy caller would keep its connection, and be cut off in the middle of a call.
    if (site.stopping.aborted) response.setHeader('connection', 'close');
    answer(exchange, route, pages).catch((error: unknown) => sendFault(exchange, error, route));
  };
}
