import type { IncomingMessage, ServerResponse } from 'node:http';
import { INTERNAL_MESSAGE, refusalFor } from '@/domain/kit/refusals';
import { Refusal } from '@/model/errors';
import { foreignOriginOf, isReading, screenForeignCall } from './cross-origin';
import type { Exchange, WebContext } from './kit/exchange';
import { Ticket } from './kit/gate';
import { prepareRefusal, sendJson, sendProblem } from './kit/responses';
import { createMeasurer } from './measure';
import type { Pages } from './pages';
import type { Route } from './routes/routes';
import { setCommonHeaders, setPageHeaders } from './security-headers';

const SIGN_IN_API = '/api/auth/';
const PROCESS_PAGE = /^\/processes\/([\da-f-]{36})/;

function sendFault({ web, response }: Exchange, error: unknown, route: Route | undefined): void {
  const runId = response.getHeader('x-run-id');
  const refusal = refusalFor(error, runId ? web.platform.log.child({ runId }) : web.platform.log);
  if (response.headersSent) return void response.destroy();
  const status = refusal ? prepareRefusal(response, refusal) : 500;
  const message = refusal?.message ?? INTERNAL_MESSAGE;
  const extensions = { ...refusal?.details, code: refusal?.code ?? 'INTERNAL_SERVER_ERROR' };
  if (route?.speaksGraphql) sendJson(response, status, { errors: [{ message, extensions }] });
  else sendProblem(response, status, message, extensions);
}

function nothingHere(): Refusal {
  return new Refusal('NOT_FOUND', 'There is nothing at this address.');
}

/** Next.js would answer any method with the page, and the sender would take that for success. */
function refuseChangeToPage({ request, response, path }: Exchange): void {
  const processId = PROCESS_PAGE.exec(path)?.[1] ?? '{id}';
  response.setHeader('allow', 'GET, HEAD');
  sendProblem(
    response,
    405,
    `This address takes no ${request.method}. To start a process, POST to /api/v1/processes/${processId}/webhook; the API is at /api/graphql.`,
  );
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
    const taken = route.methods.join(' or ');
    return sendProblem(response, 405, `This address takes ${taken}, not ${request.method}.`);
  }
  const isSignIn = path.startsWith(SIGN_IN_API);
  if (path.startsWith('/api/') && !isSignIn) throw nothingHere();
  // No other site has a reason to post to the pages, or to sign in and out.
  if (origin && !isReading(exchange))
    throw new Refusal('FORBIDDEN', 'Another site cannot send this request.');
  if (isSignIn && (request.method === 'GET' || request.method === 'POST')) {
    ticket.enterAsVisitor();
    return await (await import('./sign-in')).answerSignIn(exchange);
  }
  const isForDevTools = pages?.dev && path.startsWith('/__nextjs');
  if (!isReading(exchange) && !isForDevTools) return refuseChangeToPage(exchange);
  if (!pages) throw nothingHere();
  setPageHeaders(exchange, pages.dev);
  ticket.enterAsVisitor();
  return await pages.serve(exchange);
}

export function createDispatcher(
  web: WebContext,
  routes: Route[],
  pages: Pages | undefined,
): (request: IncomingMessage, response: ServerResponse) => void {
  const measure = createMeasurer(web.platform.metrics, routes);
  return (request, response) => {
    const [path = '/', ...search] = (request.url ?? '/').split('?');
    const query = new URLSearchParams(search.join('?'));
    const exchange = { web, request, response, path, query, ticket: new Ticket(web.gate) };
    const route = routes.find((each) => each.path.test(path) && !(each.isAlsoPage && isReading(exchange)));
    measure(route, response);
    setCommonHeaders(exchange);
    // Or a busy caller would keep its connection, and be cut off in the middle of a call.
    if (web.stopping.aborted) response.setHeader('connection', 'close');
    answer(exchange, route, pages).catch((error: unknown) => sendFault(exchange, error, route));
  };
}
