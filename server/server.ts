import { once, setMaxListeners } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { signingKeyOf } from '@/domain/access/accounts/access-tokens';
import { KeyUsage } from '@/domain/access/api-keys/usage';
import { notePublicUrl } from '@/domain/access/installation/facts';
import { createDashboardQueue } from '@/domain/insight/dashboards/context';
import type { Platform } from '@/domain/platform';
import { rethrowAfter } from '@/lib/abort';
import { addressOf, type Listening } from '@/lib/address';
import { OnFirstUse } from '@/lib/on-first-use';
import { createDispatcher } from './dispatch';
import { cookieSettingsOf } from './kit/cookies';
import type { WebContext } from './kit/exchange';
import { Gate, type GateLimits } from './kit/gate';
import type { Pages } from './pages';
import { createRoutes } from './routes/routes';

type PassedOn = 'mailer' | 'trustedProxies' | 'readyNeedsBridge' | 'metrics';

export interface WebSettings extends Listening, Partial<Pick<WebContext, PassedOn>> {
  secret: string;
  publicUrl: string | undefined;
  limits?: GateLimits;
  /** Without these, only the API is served. */
  pages?: Pages;
}

export interface WebServer {
  port: number;
  stop(): Promise<void>;
}

// Longer than most proxies keep a connection, so that they never send into one that we are closing.
const KEEP_ALIVE_MS = 65_000;
const WAIT_TIMEOUT_MS = 10_000;
const CLOSE_TIMEOUT_MS = 15_000;

export async function startWeb(platform: Platform, settings: WebSettings): Promise<WebServer> {
  const { host, port, publicUrl, pages, mailer, trustedProxies, readyNeedsBridge = false } = settings;
  const stopping = new AbortController();
  const waitTimedOut = new AbortController();
  setMaxListeners(0, stopping.signal, waitTimedOut.signal);
  const web: WebContext = {
    platform: { ...platform, dashboardQueue: createDashboardQueue() },
    publicUrl,
    mailer,
    trustedProxies,
    readyNeedsBridge,
    gate: new Gate(platform.load.throttle, settings.limits),
    cookies: cookieSettingsOf(settings.secret, publicUrl),
    signingKey: signingKeyOf(settings.secret),
    keyUsage: new KeyUsage(platform),
    metrics: settings.metrics,
    stopping: stopping.signal,
    waitTimedOut: waitTimedOut.signal,
  };

  const graphql = new OnFirstUse(async () =>
    (await import('./routes/graphql-endpoint')).startGraphql(platform),
  );
  const dispatch = createDispatcher(web, createRoutes(graphql), pages);
  // Once it has served a page, Next.js would take every request that offers an upgrade, as Java's client does to HTTP/2.
  function shouldUpgradeCallback({ url = '', socket }: IncomingMessage): boolean {
    const isForReloading = Boolean(pages?.dev) && url.startsWith('/_next/');
    // The server cannot close an upgraded connection, and would wait for it.
    if (isForReloading) stopping.signal.addEventListener('abort', () => socket.destroy());
    return isForReloading;
  }
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS, shouldUpgradeCallback }, dispatch);
  // A caller that asks before it sends is told of a wrong key or an oversized body without the upload.
  server.on('checkContinue', dispatch);
  await once(server.listen(port, host), 'listening');

  const bound = (server.address() as AddressInfo).port;
  await notePublicUrl(platform.db, publicUrl ?? addressOf({ host, port: bound })).catch(
    rethrowAfter(() => server.close()),
  );

  return {
    port: bound,
    async stop() {
      stopping.abort();
      const inlineRuns = platform.inline.stop();
      const closingIdle = setInterval(() => server.closeIdleConnections(), 50);
      const endWaits = setTimeout(() => waitTimedOut.abort(), WAIT_TIMEOUT_MS);
      const cutOff = setTimeout(() => server.closeAllConnections(), CLOSE_TIMEOUT_MS);
      await once(server.close(), 'close');
      clearInterval(closingIdle);
      clearTimeout(endWaits);
      clearTimeout(cutOff);
      await Promise.all([(await graphql.ifUsed())?.stop(), pages?.stop(), inlineRuns, web.keyUsage.flush()]);
    },
  };
}
