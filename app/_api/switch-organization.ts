import { graphql, request } from '@/app/_api/graphql';

const SWITCH = graphql('mutation Switch($id: ID!) { switchOrganization(id: $id) { organization { id } } }');

/** Loads the page afresh, so that nothing of the organization before stays in memory. */
export async function switchTo(id: string): Promise<void> {
  await request(SWITCH, { id });
  location.assign('/processes');
}
