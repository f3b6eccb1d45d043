import { OnFirstUse } from '@/lib/on-first-use';
import { ORGANIZATION_HEADER } from '@/model/named-organization';
import { callerBySession } from './kit/callers';
import type { Exchange } from './kit/exchange';

export interface Pages {
  /** Under `npm run dev`, where Next.js reloads code with `eval`, and has addresses of its own. */
  dev: boolean;
  serve(exchange: Exchange): Promise<void>;
  stop(): Promise<void>;
}

const OPEN_TO_VISITORS = /^\/(login$|setup$|join$|reset$|approve\/|forms\/|_next\/|icon\.svg$)/;

/** Next.js, behind a check that sends visitors to sign in. Pages hold no data: they get it through GraphQL. */
export function openPages(options: { dir: string; hostname: string; port: number; dev: boolean }): Pages {
  const next = new OnFirstUse(async () => {
    const app = (await import('next')).default(options);
    await app.prepare();
    return app;
  });

  return {
    dev: options.dev,
    async serve(exchange) {
      const { request, response, path } = exchange;
      const isOpen = OPEN_TO_VISITORS.test(path);
      const caller = isOpen ? null : await callerBySession(exchange);
      if (!isOpen && !caller) {
        const location = path === '/' ? '/login' : `/login?next=${encodeURIComponent(request.url ?? path)}`;
        return void response.writeHead(302, { location, 'cache-control': 'no-store' }).end();
      }
      // Where a tab begins that has no organization yet.
      request.headers[ORGANIZATION_HEADER] = caller?.organizationId ?? '';
      if (request.headers.expect) response.writeContinue();
      await (await next.get()).getRequestHandler()(request, response);
    },
    stop: async () => (await next.ifUsed())?.close(),
  };
}
