import { ValueError } from '@/expression/errors';
import { toText } from '@/expression/values';
import { describe, isObject, type Json, type JsonObject } from '@/model/json';
import { isFormType, isJsonType, readMediaType } from '@/model/media-type';
import type { OutboundRequest } from '@/model/network';
import type { ConfigOf } from '@/model/node-definition';
import type { RunnerContext } from '@/model/node-runner';
import { inField } from '../in-field';
import type { httpNode } from './http';
import { fillBody, fillHeaders } from './message';

export function toWebUrl(text: string, base?: URL): URL {
  const url = URL.parse(text, base);
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  throw new ValueError(`${describe(text)} is not an http or https URL.`);
}

function asForm(fields: JsonObject): string {
  const pairs = Object.entries(fields).flatMap(([name, value]) =>
    (Array.isArray(value) ? value : [value]).map((item) => [name, toText(item)]),
  );
  return new URLSearchParams(pairs).toString();
}

function isJsonText(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function encodeBody(body: Json, declaredType: string | undefined): { text: string; type: string } {
  const mediaType = readMediaType(declaredType);
  if (typeof body === 'string' && (!isJsonType(mediaType) || isJsonText(body))) {
    return { text: body, type: declaredType ?? 'text/plain; charset=utf-8' };
  }
  const text = isFormType(mediaType) && isObject(body) ? asForm(body) : JSON.stringify(body);
  return { text, type: declaredType ?? 'application/json' };
}

export function buildRequest(context: RunnerContext<ConfigOf<typeof httpNode>>): OutboundRequest {
  const { config, evaluate, stepKey, signal } = context;
  const { method } = config;
  const url = inField('url', () => toWebUrl(evaluate.text(config.url, 'url').trim()));
  const headers: Record<string, string> = {
    'idempotency-key': stepKey,
    ...fillHeaders(config.headers, evaluate),
  };
  if (url.username || url.password) {
    headers.authorization ??= `Basic ${btoa(unescape(`${url.username}:${url.password}`))}`;
    url.username = '';
    url.password = '';
  }
  if (config.body === undefined || method === 'GET' || method === 'HEAD')
    return { url, method, headers, signal };

  const declaredType = headers['content-type'];
  const { text, type } = encodeBody(fillBody(config.body, declaredType, evaluate), declaredType);
  return { url, method, headers: { ...headers, 'content-type': type }, body: text, signal };
}
