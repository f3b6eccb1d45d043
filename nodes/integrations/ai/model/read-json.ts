import { tryParseJson } from '@/formats/parse-json';
import type { Json } from '@/lib/json';

const FENCE = '```';
const THOUGHTS_END = '</think>';

/** Reasoning models on compatible servers put their thoughts before the answer. */
export function withoutThoughts(text: string): string {
  const end = /^\s*<think>/.test(text) ? text.indexOf(THOUGHTS_END) : -1;
  return end < 0 ? text : text.slice(end + THOUGHTS_END.length).trimStart();
}

function unfenced(text: string): string {
  const trimmed = text.trim();
  if (!trimmed.startsWith(FENCE) || !trimmed.endsWith(FENCE)) return trimmed;
  return trimmed.slice(FENCE.length, -FENCE.length).replace(/^json\w*/i, '');
}

/** The JSON that a reply is, bare or in one code fence. It is parsed whole first, as its strings may hold fences. */
export function jsonIn(text: string): Json | undefined {
  const whole = tryParseJson(text);
  return whole === undefined ? tryParseJson(unfenced(text)) : whole;
}

/** Where JSON was asked for: also with words before or after it. */
export function jsonAmongWords(text: string): Json | undefined {
  const between = (open: string, close: string): Json | undefined =>
    text.includes(open)
      ? tryParseJson(text.slice(text.indexOf(open), text.lastIndexOf(close) + 1))
      : undefined;
  const isList = /^[^{]*\[\s*\{/.test(text);
  return jsonIn(text) ?? (isList ? between('[', ']') : between('{', '}'));
}
