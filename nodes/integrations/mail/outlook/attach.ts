import { z } from 'zod';
import { StepError } from '@/model/errors';
import type { Network } from '@/model/network';
import type { OutgoingFile } from '../sending/attachments';
import { Rest } from '../transport/rest';

/** Graph takes a smaller file only in one call, and one from this size on only by an upload session. */
const UPLOADED_FROM_BYTES = 3 * 1024 * 1024;
const PIECE_BYTES = 3 * 1024 * 1024;

export interface Uploader {
  rest: Rest;
  network: Network;
  signal: AbortSignal;
  secrets: string[];
}

/** The session's address is its own credential, and must get no token. */
async function upload(
  { network, signal, secrets }: Uploader,
  uploadUrl: string,
  bytes: Buffer,
): Promise<void> {
  const url = URL.parse(uploadUrl);
  if (!url) throw new StepError('HTTP_REPLY', 'Outlook gave no address to upload an attachment to.');
  secrets.push(...url.searchParams.values());
  const session = new Rest({
    name: 'Outlook',
    baseUrl: url.href,
    signal,
    request: (request) => network.request(request),
  });
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
    const body = bytes.subarray(start, start + PIECE_BYTES);
    const range = `bytes ${start}-${start + body.length - 1}/${bytes.length}`;
    const headers = { 'content-type': 'application/octet-stream', 'content-range': range };
    await session.send({ method: 'PUT', path: '', headers, body });
  }
}

export async function attach(uploader: Uploader, draftPath: string, file: OutgoingFile): Promise<void> {
  const { rest } = uploader;
  const bytes = await file.read();
  const facts = { name: file.name, contentType: file.mediaType };
  if (bytes.length < UPLOADED_FROM_BYTES) {
    const json = {
      '@odata.type': '#microsoft.graph.fileAttachment',
      ...facts,
      contentBytes: bytes.toString('base64'),
    };
    await rest.send({ method: 'POST', path: `${draftPath}/attachments`, json });
    return;
  }
  const { uploadUrl } = await rest.read(z.object({ uploadUrl: z.string() }), {
    method: 'POST',
    path: `${draftPath}/attachments/createUploadSession`,
    json: { AttachmentItem: { attachmentType: 'file', ...facts, size: bytes.length } },
  });
  await upload(uploader, uploadUrl, bytes);
}
