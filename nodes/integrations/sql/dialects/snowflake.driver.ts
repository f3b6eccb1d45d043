import type * as Snowflake from 'snowflake-sdk';
import { StepError } from '@/model/errors';
import type { Network } from '@/model/network';
import { driverInternal, lazily } from './driver-internals';

// No public interface will do. The SQL API takes no password, and has no transaction across requests. Behind a proxy,
// the driver reads replies of any size, and retries a failure for at least five minutes.

/** What the driver asks of its HTTP client. */
interface DriverRequest {
  method: string;
  url: string;
  headers?: Record<string, string | undefined>;
  params?: Record<string, string>;
  json?: unknown;
  callback(error: null, response: object, body: unknown): unknown;
}

interface Internals {
  create(options: object): typeof Snowflake;
  driverName: string;
  driverVersion: string;
  isPutCommand(text: string): boolean;
  isGetCommand(text: string): boolean;
}

const load = lazily((): Internals => {
  // Merely loading the driver would otherwise call the metadata addresses of several clouds, past the guard.
  process.env.SNOWFLAKE_DISABLE_PLATFORM_DETECTION = 'true';
  process.env.SNOWFLAKE_DISABLE_MINICORE = 'true';
  const create = driverInternal<Internals['create']>('snowflake-sdk/dist/lib/core.js');
  return { ...driverInternal<Internals>('snowflake-sdk/dist/lib/util.js'), create };
});

/** Whether the driver would read or write this machine's files for the statement. */
export function movesFiles(text: string): boolean {
  return load().isPutCommand(text) || load().isGetCommand(text);
}

async function exchange(network: Network, request: DriverRequest, signal: AbortSignal): Promise<void> {
  const url = new URL(request.url);
  for (const [name, value] of Object.entries(request.params ?? {})) url.searchParams.set(name, value);
  const given = Object.entries(request.headers ?? {});
  const { status, headers, body } = await network.request({
    url,
    method: request.method,
    headers: Object.fromEntries(
      given.flatMap(([name, value]) => (value ? [[name.toLowerCase(), value]] : [])),
    ),
    body: request.json === undefined ? undefined : JSON.stringify(request.json),
    signal,
  });
  if (status !== 200)
    throw new StepError('SQL', `${url.host} answered with status ${status}.`, {
      retryable: status >= 500 || status === 429,
    });
  const text = new TextDecoder().decode(body);
  const data = headers['content-type']?.includes('application/json') ? JSON.parse(text) : text;
  const getResponseHeader = (name: string): string | undefined => headers[name.toLowerCase()];
  await request.callback(
    null,
    { status, statusCode: status, headers, data, body: data, getResponseHeader },
    data,
  );
}

/**
 * The driver, with every request of its own made through the guard: signing in, statements, and the downloads of
 * results from cloud storage. A request that fails aborts `link`, and the driver is not told, as it would retry for minutes.
 */
export function guardedDriver(network: Network, link: AbortController): typeof Snowflake {
  const { create, driverName, driverVersion } = load();
  const request = (options: DriverRequest): { abort(): void } => {
    exchange(network, options, link.signal).catch((error: unknown) => link.abort(error));
    return { abort() {} };
  };
  const driver = create({
    httpClient: { request },
    loggerClass: driverInternal('snowflake-sdk/dist/lib/logger/node.js'),
    client: { name: driverName, version: driverVersion, environment: { node: process.versions.node } },
  });
  // Its own reading of a document rounds long numbers, and evaluates as code what is not JSON.
  driver.configure({ logLevel: 'OFF', jsonColumnVariantParser: (text) => text });
  return driver;
}
