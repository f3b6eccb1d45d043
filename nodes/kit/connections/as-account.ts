import { unlessAborted } from '@/lib/abort';
import { StepError } from '@/model/errors';
import type { Network, OutboundReply, OutboundRequest } from '@/model/network';
import type { AccessToken } from '@/model/oauth';

/** Sends a request with the account's token. A token can end before its time, so a 401 gets one more try with a new one. */
export async function requestAsAccount(
  network: Network,
  { accessToken }: { accessToken?: AccessToken | undefined },
  request: OutboundRequest,
): Promise<OutboundReply> {
  if (!accessToken) throw new StepError('CONNECTION', 'This type of connection has no account.');
  const send = (token: string): Promise<OutboundReply> =>
    network.request({ ...request, headers: { ...request.headers, authorization: `Bearer ${token}` } });
  const token = await unlessAborted(accessToken(undefined, request.signal), request.signal);
  const reply = await send(token);
  return reply.status === 401
    ? send(await unlessAborted(accessToken(token, request.signal), request.signal))
    : reply;
}
