import { countWorkers } from '@/domain/access/installation/heartbeats';
import type { WorkflowContext } from '../runs/workflows';

/** Why durable runs are queueing, if they are. */
export async function findQueueReason({ db, workflows }: WorkflowContext): Promise<string | undefined> {
  const workers = await countWorkers({ db });
  return (await workflows.unavailableReason()) ?? (workers === 0 ? 'No worker is running.' : undefined);
}
