import { eq } from 'drizzle-orm';
import { onTestFinished } from 'vitest';
import { mailWatches } from '@/db/schema/mail';
import { system } from '@/db/system';
import { MailPoller } from '@/domain/automation/workers/mail-poller';
import { graph } from '../graph';

const RUNS =
  'query ($id: ID) { runs(processId: $id, first: 100) { nodes { id input files { id name size } } } }';
const CARD =
  'query ($id: ID!) { process(id: $id) { trigger { status lastPollAt lastEventAt lastError { message } } } }';

/** Publishes a process with this mail trigger, on a stack with no worker, so that the test says when it is polled. */
export async function watch({ platform }, api, type, config) {
  const fileWith = (more) => graph({ mail: [type, { ...config, ...more }], note: ['log'] }, ['mail > note']);
  const file = fileWith({});
  const { id } = await api.push(file);
  const isOwn = eq(mailWatches.processId, id);
  const change = (columns) =>
    system(platform.db, (queries) => queries.update(mailWatches).set(columns).where(isOwn));
  const runs = async () => (await api.graphql(RUNS, { id })).runs.nodes.toReversed();
  onTestFinished(() => system(platform.db, (queries) => queries.delete(mailWatches).where(isOwn)));

  return {
    id,
    change,
    runs,
    state: async () =>
      (await system(platform.db, (queries) => queries.select().from(mailWatches).where(isOwn)))[0],
    card: async () => (await api.graphql(CARD, { id })).process.trigger,
    republish: (more) => api.push({ ...fileWith(more), name: file.name }),
    /** One poll, by workers that have just started. Gives the subjects of all its runs so far. */
    async poll({ workers = 1, signal = new AbortController().signal } = {}) {
      await change({ pollAt: new Date() });
      const pollers = Array.from({ length: workers }, () => new MailPoller(platform, signal));
      await Promise.all(pollers.map((poller) => poller.beginDue().then(() => poller.ended())));
      return (await runs()).map(({ input }) => input.subject);
    },
  };
}
