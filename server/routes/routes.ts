import { type Actor, type Permission, requirePermission } from '@/domain/access/actor';
import { exportAudit } from '@/domain/access/audit/export';
import { exportItems, exportTransitions } from '@/domain/floor/items/export';
import { exportLogs } from '@/domain/insight/logs/export';
import type { OnFirstUse } from '@/lib/on-first-use';
import { Refusal } from '@/model/errors';
import { callerByHeader, callerOf } from '../kit/callers';
import type { Exchange } from '../kit/exchange';
import { answerMetrics } from '../kit/metrics';
import { answerWebhook } from '../webhook/webhook';
import { answerApprovalLink } from './approval-link';
import { csvDownload } from './csv-download';
import { answerDownload, answerLinkedDownload, answerStorageDownload } from './download';
import { answerForm } from './form';
import type { GraphqlEndpoint } from './graphql-endpoint';
import { answerAlive, answerReady } from './health';
import { answerSampleUpload, answerUpload } from './upload';

/** A route that is answered ahead of Next.js, which would serve a tenth as many calls. */
export interface Route {
  methods: string[];
  /** Its groups are the handler's parameters. */
  path: RegExp;
  access: Permission | 'public' | 'operator' | 'by operation';
  /** Refusals are `application/problem+json` unless the route speaks GraphQL. */
  speaksGraphql?: true;
  /** A browser that opens its address gets the page that is there. */
  isAlsoPage?: true;
  /** It is answered however busy the server is, so that overload is not taken for death. */
  isForMonitors?: true;
  handle(exchange: Exchange, parameters: string[]): Promise<void>;
}

type Handler = (exchange: Exchange, actor: Actor, ...parameters: string[]) => Promise<void>;

/** For our pages too. A call from another site's page has lost its cookies by now. */
function withKeyOrSession(access: Permission, handle: Handler): Pick<Route, 'access' | 'handle'> {
  return {
    access,
    async handle(exchange, parameters) {
      const actor = requirePermission(await callerOf(exchange), access);
      await exchange.ticket.enter(actor);
      await handle(exchange, actor, ...parameters);
    },
  };
}

/** For other systems. A cookie does not count here, so that no other site can make a browser call it. */
function withKey(access: Permission, handle: Handler): Pick<Route, 'access' | 'handle'> {
  return {
    access,
    async handle(exchange, parameters) {
      const caller = await callerByHeader(exchange);
      if (!caller)
        throw new Refusal(
          'UNAUTHENTICATED',
          'Send an API key in "X-API-Key", or as "Authorization: Bearer".',
        );
      await exchange.ticket.enter(caller);
      await handle(exchange, requirePermission(caller, access), ...parameters);
    },
  };
}

function csvRoute(path: RegExp, access: Permission, ...download: Parameters<typeof csvDownload>): Route {
  return { methods: ['GET'], path, ...withKeyOrSession(access, csvDownload(...download)) };
}

function probeRoute(path: RegExp, handle: Route['handle']): Route {
  return { methods: ['GET', 'HEAD'], path, access: 'public', isForMonitors: true, handle };
}

export function createRoutes(graphql: OnFirstUse<GraphqlEndpoint>): Route[] {
  return [
    {
      methods: ['POST'],
      path: /^\/api\/v1\/processes\/([^/]+)\/webhook\/?$/,
      ...withKey('process:run', answerWebhook),
    },
    {
      methods: ['POST'],
      path: /^\/api\/v1\/processes\/([^/]+)\/form$/,
      access: 'public',
      handle: answerForm,
    },
    {
      methods: ['POST'],
      path: /^\/forms\/([^/]+)\/?$/,
      access: 'public',
      isAlsoPage: true,
      handle: answerForm,
    },
    {
      methods: ['POST'],
      path: /^\/approve\/([^/]+)\/?$/,
      access: 'public',
      isAlsoPage: true,
      handle: answerApprovalLink,
    },
    {
      methods: ['GET', 'HEAD'],
      path: /^\/api\/v1\/files\/([^/]+)$/,
      ...withKeyOrSession('process:read', answerDownload),
    },
    { methods: ['POST'], path: /^\/api\/v1\/storage$/, ...withKeyOrSession('storage:write', answerUpload) },
    {
      methods: ['GET', 'HEAD'],
      path: /^\/api\/v1\/storage\/([^/]+)$/,
      ...withKeyOrSession('storage:read', answerStorageDownload),
    },
    {
      methods: ['GET', 'HEAD'],
      path: /^\/api\/v1\/downloads\/([^/]+)$/,
      access: 'public',
      handle: answerLinkedDownload,
    },
    {
      methods: ['POST'],
      path: /^\/api\/v1\/samples$/,
      ...withKeyOrSession('process:write', answerSampleUpload),
    },
    csvRoute(/^\/api\/v1\/audit\.csv$/, 'admin', 'audit-log.csv', exportAudit),
    csvRoute(/^\/api\/v1\/logs\.csv$/, 'analytics:read', 'logs.csv', exportLogs),
    csvRoute(/^\/api\/v1\/items\.csv$/, 'device:read', 'items.csv', exportItems),
    csvRoute(/^\/api\/v1\/item-transitions\.csv$/, 'device:read', 'item-transitions.csv', exportTransitions),
    {
      methods: ['POST'],
      path: /^\/api\/graphql$/,
      access: 'by operation',
      speaksGraphql: true,
      async handle(exchange) {
        const caller = await callerOf(exchange);
        if (caller) await exchange.ticket.enter(caller);
        else exchange.ticket.enterAsVisitor();
        await (await graphql.get()).answer(exchange, caller);
      },
    },
    probeRoute(/^\/healthz$/, answerAlive),
    probeRoute(/^\/readyz$/, answerReady),
    {
      methods: ['GET'],
      path: /^\/metrics$/,
      access: 'operator',
      isForMonitors: true,
      handle: (exchange) => answerMetrics(exchange, exchange.web.metrics),
    },
  ];
}
