import type { ReactNode } from 'react';
import { isListOrObject, isObject, type Json, type JsonObject } from '@/lib/json';
import { hasParts, ValueTree, ValueView } from './value-view';

/** The line that says most of a request, and its other fields. */
function withHeadline(request: JsonObject): [headline: string | undefined, rest: JsonObject] {
  const { method, url, ...besideAddress } = request;
  if (typeof url === 'string') return [`${method} ${url}`, besideAddress];
  const { query, ...besideQuery } = request;
  return typeof query === 'string' ? [query, besideQuery] : [undefined, request];
}

function isEmpty(value: Json): boolean {
  return value === null || (isListOrObject(value) && !hasParts(value));
}

/** What a step sends to another system. Fields that are empty are left to its JSON. */
export function RequestView({ request }: { request: Json }): ReactNode {
  if (request === null) return null;
  if (!isObject(request)) return <ValueView title="Request" value={request} />;
  const [headline, rest] = withHeadline(request);
  const filled = Object.fromEntries(Object.entries(rest).filter(([, value]) => !isEmpty(value)));
  return (
    <ValueView title="Request" value={request}>
      <div className="space-y-1">
        {headline && <p className="whitespace-pre-wrap font-medium">{headline}</p>}
        {hasParts(filled) ? <ValueTree value={filled} /> : !headline && <ValueTree value={request} />}
      </div>
    </ValueView>
  );
}
