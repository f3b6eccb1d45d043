import { randomBytes } from 'node:crypto';
import type { Exchange } from './kit/exchange';

const POLICY = 'content-security-policy';
const YEAR_SECONDS = 365 * 24 * 60 * 60;

/** For every response. The policy suits whatever is not a page. */
export function setCommonHeaders({ web, response }: Exchange): void {
  response
    .setHeader('x-content-type-options', 'nosniff')
    .setHeader('x-frame-options', 'DENY')
    .setHeader('referrer-policy', 'same-origin')
    .setHeader(POLICY, "default-src 'none'; frame-ancestors 'none'");
  if (web.publicUrl?.startsWith('https:'))
    response.setHeader('strict-transport-security', `max-age=${YEAR_SECONDS}`);
}

function pagePolicy(nonce: string, mayEval: boolean): string {
  return [
    "default-src 'self'",
    // Not 'self', as users' files and answers come from this origin too.
    `script-src 'nonce-${nonce}' 'strict-dynamic'${mayEval ? " 'unsafe-eval'" : ''}`,
    // The canvas places nodes by style attributes, which cannot carry a nonce.
    "style-src 'self' 'unsafe-inline'",
    // An organization's logo may be anywhere.
    "img-src 'self' data: blob: https:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join('; ');
}

export function setPageHeaders({ request, response }: Exchange, mayEval: boolean): void {
  const policy = pagePolicy(randomBytes(16).toString('base64'), mayEval);
  // Next.js reads the nonce for its scripts from the request.
  request.headers[POLICY] = policy;
  response
    .setHeader(POLICY, policy)
    .setHeader('cross-origin-opener-policy', 'same-origin')
    .setHeader('cross-origin-resource-policy', 'same-origin')
    .setHeader('permissions-policy', 'camera=(), geolocation=(), microphone=(), payment=(), usb=()');
}
