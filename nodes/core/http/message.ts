import { formPairs } from '@/expression/form-pairs';
import { ValueError } from '@/expression/syntax/errors';
import { parseTemplate } from '@/expression/syntax/template';
import { toText } from '@/expression/values/values';
import { describe, type Json } from '@/lib/json';
import { isFormType, isJsonType, isMarkupType, readMediaType } from '@/lib/media-type';
import type { Evaluator } from '@/model/evaluator';
import { inField } from '@/nodes/kit/in-field';

const NOT_FOR_HEADERS = /[^\t\x20-\x7e\x80-\xff]/;
const LOOKS_LIKE_JSON = /^\s*(\{\s*["}]|\[)/;

/** Gives names in lower case. */
export function fillHeaders(templates: Record<string, Json>, evaluate: Evaluator): Record<string, string> {
  return Object.fromEntries(
    Object.entries(templates).map(([name, template]) =>
      inField(`headers.${name}`, () => {
        const value = evaluate.text(toText(template), 'header');
        if (NOT_FOR_HEADERS.test(value)) {
          throw new ValueError(
            `${describe(value)} has a character that a header cannot carry; use urlEncode().`,
          );
        }
        return [name.toLowerCase(), value];
      }),
    ),
  );
}

export function formText(fields: Json): string {
  return new URLSearchParams(formPairs(fields)).toString();
}

/** Fills in a body, with each value escaped as its content type needs. JSON written as text comes back parsed. */
export function fillBody(template: Json, contentType: string | undefined, evaluate: Evaluator): Json {
  return inField('body', () => {
    if (typeof template !== 'string') return evaluate.value(template);
    const mediaType = readMediaType(contentType);
    if (isMarkupType(mediaType)) return evaluate.text(template, 'html');
    if (parseTemplate(template).lone) return evaluate.value(template);
    if (isJsonType(mediaType)) return evaluate.json(template);
    if (isFormType(mediaType)) return evaluate.text(template, 'form');
    if (contentType !== undefined || !LOOKS_LIKE_JSON.test(template)) return evaluate.text(template);
    try {
      return evaluate.json(template);
    } catch (error) {
      // Text such as "[late] order 7" only looked like JSON, whereas one that opens an object was meant to be.
      if (error instanceof ValueError && template.trimStart().startsWith('[')) return evaluate.text(template);
      throw error;
    }
  });
}
