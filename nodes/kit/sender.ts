import type { Json } from '@/lib/json';
import type { NodeReaching } from '@/model/node-definition';
import type { NodeRunner, RequestContext, RunnerHooks, Running, SendContext } from '@/model/node-runner';

/** JSON, once the fields that are undefined are left out. */
export type Recordable = Json | Recordable[] | { [key: string]: Recordable | undefined };

interface Halves<Config, Request, Recorded> extends RunnerHooks<Config> {
  /** Tests run this half alone. */
  request(context: RequestContext<Config>): Request | Promise<Request>;
  send(request: NoInfer<Request>, context: SendContext<Config>): Running;
  /** What the step records, where the request is not JSON or could hold a credential. Without it, the request itself. */
  record?(request: NoInfer<Request>): Recorded;
}

/** What would record anything but JSON is no runner, so no list of runners takes it. */
type Sender<Config, Recorded> = [Recorded] extends [Recordable] ? NodeRunner<Config> : unknown;

/** The runner of a node that reaches out. */
export function defineSender<Config, Request, Recorded = Request>(
  { type }: NodeReaching<Config, true>,
  { request: build, send, record, ...hooks }: Halves<NoInfer<Config>, Request, Recorded>,
): Sender<Config, NoInfer<Recorded>> {
  const runner: NodeRunner<Config> = {
    type,
    ...hooks,
    async buildRequest(context) {
      const request = await build(context);
      return {
        recorded: (record ? record(request) : request) as Json,
        send: (sending) => send(request, sending),
      };
    },
  };
  return runner as Sender<Config, Recorded>;
}
