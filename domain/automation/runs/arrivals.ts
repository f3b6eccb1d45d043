import { promptly } from '@/domain/kit/promptly';
import type { NewFile } from '@/domain/resources/files/new-file';
import { settleFiles } from '@/domain/resources/files/settle';
import { leaveToSweep, removeFiles, storeFile } from '@/domain/resources/files/storing';
import type { Json } from '@/lib/json';
import type { FileHandle } from '@/model/run';
import type { FileToWrite } from '@/model/run-files';
import type { Published } from '../processes/queries';
import { type Accepted, acceptRun, type Trigger } from './accept';
import type { AutomationContext } from './context';

export type TriggerWithValue = Omit<Trigger, 'input'> & { value: Json };

/**
 * The files that come with one trigger. They are durable before their run is. If it is never offered, or is a repeat,
 * none is left.
 */
export class Arrivals implements AsyncDisposable {
  private readonly unoffered: FileHandle[] = [];

  constructor(
    private readonly context: AutomationContext,
    private readonly version: Published,
  ) {}

  async store(file: FileToWrite, id?: string): Promise<void> {
    const { organizationId, processId } = this.version;
    const owner = { organizationId, processId, runId: null, state: 'kept' } as const;
    this.unoffered.push(await storeFile(this.context, owner, file, { id }));
  }

  async accept({ value, ...trigger }: TriggerWithValue): Promise<Accepted> {
    const { context, version } = this;
    const input = { value, files: this.unoffered.splice(0) };
    // If this throws, its commit may yet be under way, so only the sweep can tell what to do with the files.
    const accepted = await acceptRun(context, version, { ...trigger, input });
    const ids = input.files.map(({ id }) => id);
    if (ids.length > 0) await promptly(settleFiles(context, version, ids)).catch(leaveToSweep(context));
    return accepted;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    const ids = this.unoffered.map(({ id }) => id);
    await removeFiles(this.context, this.version.organizationId, ids).catch(leaveToSweep(this.context));
  }
}

/** `acceptRun` for a trigger whose files are in memory. Their handles may stand in its value too. */
export async function acceptWithFiles(
  context: AutomationContext,
  version: Published,
  trigger: TriggerWithValue,
  arrived: NewFile[],
): Promise<Accepted> {
  await using arrivals = new Arrivals(context, version);
  for (const { handle, bytes } of arrived) await arrivals.store({ ...handle, content: bytes }, handle.id);
  return await arrivals.accept(trigger);
}
