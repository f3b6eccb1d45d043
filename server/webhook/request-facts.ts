import { groupFields } from '@/lib/group-fields';
import type { RequestFacts } from '@/model/run';
import type { Exchange } from '../kit/exchange';

const CREDENTIAL_HEADER = /authorization|cookie|api-?key|token|secret|password/;

/** What is kept of the request as `$request`. Anyone who can read the run can read this. */
export function requestFactsOf({ request, query }: Exchange): RequestFacts {
  const headers = Object.entries(request.headers).filter(([name]) => !CREDENTIAL_HEADER.test(name));
  return {
    headers: Object.fromEntries(headers.map(([name, value]) => [name, String(value)])),
    query: groupFields(query),
  };
}
