import { pipeline } from 'node:stream/promises';
import { exportAudit } from '@/domain/audit/export';
import type { Actor } from '@/domain/identity/actor';
import { codeOf } from '@/model/errors';
import type { Exchange } from './exchange';

export async function answerAuditExport({ site, response, query }: Exchange, actor: Actor): Promise<void> {
  const csv = await exportAudit(site.platform, actor, Object.fromEntries(query));
  response.writeHead(200, {
    'content-type': 'text/csv; charset=utf-8',
    'content-disposition': 'attachment; filename="audit-log.csv"',
    'cache-control': 'private, no-store',
  });
  await pipeline(csv, response).catch((error: unknown) => {
    if (codeOf(error) !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
  });
}
