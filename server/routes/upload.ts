import type { Actor } from '@/domain/access/actor';
import { uploadSample } from '@/domain/automation/previews/samples';
import type { Platform } from '@/domain/platform';
import { uploadFile } from '@/domain/resources/files/storage';
import { Refusal } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import type { FileHandle } from '@/model/run';
import type { FileToWrite } from '@/model/run-files';
import type { Exchange } from '../kit/exchange';
import { streamBody } from '../kit/read-body';
import { sendJson } from '../kit/responses';

type Store = (platform: Platform, actor: Actor, file: FileToWrite) => Promise<FileHandle>;

function uploadTo(store: Store): (exchange: Exchange, actor: Actor) => Promise<void> {
  return async (exchange, actor) => {
    const { web, request, response, query } = exchange;
    const name = query.get('name');
    const { 'content-type': type = '' } = request.headers;
    if (!name || /^multipart\//i.test(type))
      throw new Refusal(
        'BAD_INPUT',
        'Send the file itself as the body, and its name in the query, as in "?name=prices.csv".',
      );
    // curl calls every body a form unless it is told otherwise.
    const mediaType = /x-www-form-urlencoded/i.test(type) ? undefined : type;
    const file = await streamBody(exchange, LIMITS.fileBytes, (content) =>
      store(web.platform, actor, { name, mediaType, content }),
    );
    sendJson(response, 201, file);
  };
}

export const answerUpload = uploadTo(uploadFile);
export const answerSampleUpload = uploadTo(uploadSample);
