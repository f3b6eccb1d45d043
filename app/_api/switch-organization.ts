import { graphql, request } from '@/app/_api/graphql';
import { openOrganization } from './tab-organization';

const SWITCH = graphql('mutation Switch($id: ID!) { switchOrganization(id: $id) { organization { id } } }');

/** Moves this tab, and those that are opened later with no organization of their own. */
export async function switchTo(id: string): Promise<void> {
  await request(SWITCH, { id });
  openOrganization(id);
}
