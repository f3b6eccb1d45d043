import type { ServerResponse } from 'node:http';
import { inDeclaredCharset } from '@/formats/charset';
import { jsonText } from '@/lib/json-text';
import { isJsonType, readMediaType } from '@/lib/media-type';
import type { Answer } from '@/model/run';

// A process answers from the dashboard's own origin. These would let it act for that origin, or break the framing.
const RESERVED_HEADER =
  /^(set-cookie2?|clear-site-data|content-(length|encoding|security-policy.*)|transfer-encoding|connection|keep-alive|upgrade|trailer|access-control-.*|strict-transport-security|alt-svc|nel|report.*|service-worker-allowed|x-(content-type-options|run-id|accel-.*|sendfile))$/;

export function sendAnswer(response: ServerResponse, { status, headers, body }: Answer): void {
  for (const [name, value] of Object.entries(headers))
    if (!RESERVED_HEADER.test(name)) response.setHeader(name, value);
  // A sandboxed page has no origin, so even an HTML answer cannot reach a session.
  response.setHeader('content-security-policy', "sandbox; default-src 'none'");
  response.statusCode = status;

  const declaredType = headers['content-type'];
  const isText = typeof body === 'string' && !isJsonType(readMediaType(declaredType));
  if (!declaredType)
    response.setHeader('content-type', isText ? 'text/plain; charset=utf-8' : 'application/json');
  const text = isText ? body : jsonText(body);
  response.end(declaredType ? inDeclaredCharset(text, declaredType) : text);
}
