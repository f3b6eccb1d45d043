import type { Queries } from '@/db/database';
import example from '@/examples/order-tier.json';
import type { Json } from '@/model/json';
import { storeAndPublish } from './publish';

export async function addExampleProcess(tx: Queries, organizationId: string): Promise<string> {
  return (await storeAndPublish(tx, organizationId, example as unknown as Json)).id;
}
