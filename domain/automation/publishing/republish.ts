import { eq } from 'drizzle-orm';
import { processVersions } from '@/db/schema/processes';
import type { Actor } from '@/domain/access/actor';
import { Refusal } from '@/model/errors';
import { auditProcess } from '../processes/audit';
import type { ProcessContext } from '../processes/context';
import { lockProcess, type Process, requireProcess } from '../processes/queries';
import { addVersion, publishable } from './publish';

/** A new version of the same file, which takes new copies of its schemas. Unfinished work in the draft stays there. */
export async function republishProcess(context: ProcessContext, actor: Actor, id: string): Promise<Process> {
  const process = await requireProcess(context, actor, id);
  return context.db.tenant(actor.organizationId, async (tx) => {
    const locked = await lockProcess(tx, id);
    if (!locked?.publishedVersionId)
      throw new Refusal('CONFLICT', `The process "${process.name}" is not published.`);
    const [version] = await tx
      .select({ file: processVersions.file })
      .from(processVersions)
      .where(eq(processVersions.id, locked.publishedVersionId));
    const again = await publishable(tx, version?.file ?? null, { checks: 'run' });
    const published = await addVersion(tx, process, again);
    await auditProcess(tx, actor, published, 'published');
    return published;
  });
}
