import { type FormPair, formPairs } from '@/expression/form-pairs';
import type { Json } from '@/lib/json';
import { isFormType, isJsonType, readMediaType } from '@/lib/media-type';
import { StepError } from '@/model/errors';
import { LIMITS, megabytes } from '@/model/limits';
import type { RequestContext } from '@/model/node-runner';
import type { FileHandle } from '@/model/run';
import { FILE_TOO_LARGE } from '@/model/run-files';
import { chosenFile, chosenFiles } from '@/nodes/kit/files/choose';
import { type FileReader, readWhole } from '@/nodes/kit/files/read-whole';
import { inField } from '@/nodes/kit/in-field';
import type { HttpConfig } from './http';
import { fillBody, formText } from './message';

type Context = RequestContext<HttpConfig>;

/** `value` is what a text was written from. Files are only named, and are read when the request is sent. */
export type Body = { type: string } & (
  | { text: string; value: Json }
  | { file: FileHandle }
  | { fields: FormPair[]; files: { field: string; file: FileHandle }[] }
);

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
    return { text: body, value: body, type: declaredType ?? 'text/plain; charset=utf-8' };
  }
  const text = isFormType(mediaType) ? inField('body', () => formText(body)) : JSON.stringify(body);
  // Text and nil are shown as they are sent, or they could not be told from plain text and from no body.
  const value = typeof body === 'string' || body === null ? text : body;
  return { text, value, type: declaredType ?? 'application/json' };
}

async function multipart(context: Context): Promise<Body> {
  const { body = {}, files = [] } = context.config;
  const fields = inField('body', () => formPairs(context.evaluate.value(body)));
  const parts: { field: string; file: FileHandle }[] = [];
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
      parts.push({ field, file: each });
    }
  }
  return { type: 'multipart/form-data', fields, files: parts };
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
    return { file, type: declaredType ?? file.mediaType };
  }
  if (body === undefined) return undefined;
  if (bodyType === 'auto') return encode(fillBody(body, declaredType, evaluate), declaredType);

  const type = declaredType ?? USUAL_TYPES[bodyType];
  if (bodyType === 'text' && typeof body === 'string' && isJsonType(readMediaType(type))) {
    const text = inField('body', () => evaluate.text(body, 'json'));
    return { text, value: text, type };
  }
  const readAs = bodyType === 'text' ? type : USUAL_TYPES[bodyType];
  return { ...encode(fillBody(body, readAs, evaluate), readAs), type };
}

/** The body as it goes out. Only now does a multipart type get its boundary. */
export async function readContent(
  body: Body,
  reader: FileReader,
): Promise<{ content: string | Uint8Array; type: string }> {
  const read = (file: FileHandle): Promise<Buffer> => readWhole(reader, file, LIMITS.httpUploadBytes);
  if ('text' in body) return { content: body.text, type: body.type };
  if ('file' in body) return { content: await read(body.file), type: body.type };
  const form = new FormData();
  for (const pair of body.fields) form.append(...pair);
  for (const { field, file } of body.files) {
    const bytes = (await read(file)) as Uint8Array<ArrayBuffer>;
    form.append(field, new Blob([bytes], { type: file.mediaType }), file.name);
  }
  const encoded = new Response(form);
  return { type: encoded.headers.get('content-type') ?? '', content: await encoded.bytes() };
}

export function recordedBody(body: Body): Json {
  if ('text' in body) return body.value;
  if ('file' in body) return body.file;
  return [...body.fields.map(([field, value]) => ({ field, value })), ...body.files];
}
