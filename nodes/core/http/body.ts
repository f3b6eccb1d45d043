import { formPairs } from '@/expression/form-pairs';
import type { Json } from '@/lib/json';
import { isFormType, isJsonType, readMediaType } from '@/lib/media-type';
import { StepError } from '@/model/errors';
import { LIMITS, megabytes } from '@/model/limits';
import type { RunnerContext } from '@/model/node-runner';
import { FILE_TOO_LARGE } from '@/model/run-files';
import { chosenFile, chosenFiles } from '@/nodes/kit/files/choose';
import { readWhole } from '@/nodes/kit/files/read-whole';
import { inField } from '@/nodes/kit/in-field';
import type { HttpConfig } from './http';
import { fillBody, formText } from './message';

type Context = RunnerContext<HttpConfig>;

interface Body {
  content: string | Uint8Array;
  type: string;
}

const USUAL_TYPES = {
  json: 'application/json',
  form: 'application/x-www-form-urlencoded',
  text: 'text/plain; charset=utf-8',
};

function isJsonText(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function encode(body: Json, declaredType: string | undefined): Body {
  const mediaType = readMediaType(declaredType);
  if (typeof body === 'string' && (!isJsonType(mediaType) || isJsonText(body))) {
    return { content: body, type: declaredType ?? 'text/plain; charset=utf-8' };
  }
  const content = isFormType(mediaType) ? inField('body', () => formText(body)) : JSON.stringify(body);
  return { content, type: declaredType ?? 'application/json' };
}

async function multipart(context: Context): Promise<Body> {
  const { body = {}, files = [] } = context.config;
  const form = new FormData();
  for (const pair of inField('body', () => formPairs(context.evaluate.value(body)))) form.append(...pair);
  let size = 0;
  for (const { field, file } of files) {
    const chosen =
      file === undefined
        ? [await chosenFile(context, file, undefined, 'files')]
        : await chosenFiles(context, [file]);
    for (const each of chosen) {
      size += each.size;
      if (size > LIMITS.httpUploadBytes)
        throw new StepError(
          FILE_TOO_LARGE,
          `With "${each.name}" the files pass the limit of ${megabytes(LIMITS.httpUploadBytes)} a request.`,
        );
      const bytes = (await readWhole(context, each, LIMITS.httpUploadBytes)) as Uint8Array<ArrayBuffer>;
      form.append(field, new Blob([bytes], { type: each.mediaType }), each.name);
    }
  }
  const encoded = new Response(form);
  return { type: encoded.headers.get('content-type') ?? '', content: await encoded.bytes() };
}

/** `declaredType` is the node's own Content-Type. */
export async function buildBody(
  context: Context,
  declaredType: string | undefined,
): Promise<Body | undefined> {
  const { config, evaluate } = context;
  const { body, bodyType } = config;
  if (bodyType === 'multipart') return multipart(context);
  if (bodyType === 'file') {
    const file = await chosenFile(context, config.file);
    return {
      content: await readWhole(context, file, LIMITS.httpUploadBytes),
      type: declaredType ?? file.mediaType,
    };
  }
  if (body === undefined) return undefined;
  if (bodyType === 'auto') return encode(fillBody(body, declaredType, evaluate), declaredType);

  const type = declaredType ?? USUAL_TYPES[bodyType];
  if (bodyType === 'text' && typeof body === 'string' && isJsonType(readMediaType(type)))
    return { content: inField('body', () => evaluate.text(body, 'json')), type };
  const readAs = bodyType === 'text' ? type : USUAL_TYPES[bodyType];
  return { ...encode(fillBody(body, readAs, evaluate), readAs), type };
}
