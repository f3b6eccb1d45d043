import type { Queries } from '@/db/database';
import divertABox from '@/examples/divert-a-box.json';
import dockDoorLight from '@/examples/dock-door-light.json';
import example from '@/examples/order-tier.json';
import palletAtTheDoor from '@/examples/pallet-at-the-door.json';
import quoteByMail from '@/examples/quote-by-mail.json';
import shipWithApproval from '@/examples/ship-with-approval.json';
import type { Json } from '@/lib/json';
import { addVersion, publishable } from '../publishing/publish';
import { claimProcess } from '../publishing/push';

/** Every file in `examples/`. */
export const EXAMPLES = [
  example,
  shipWithApproval,
  dockDoorLight,
  palletAtTheDoor,
  divertABox,
  quoteByMail,
] as unknown as Json[];

export async function addExampleProcess(tx: Queries, organizationId: string): Promise<string> {
  const version = await publishable(tx, example as unknown as Json);
  const { process } = await claimProcess(tx, organizationId, version);
  return (await addVersion(tx, process, version)).id;
}
