import { useQuery } from '@tanstack/react-query';
import type { ResultOf } from 'gql.tada';
import type { ReactNode } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { nameOfTrigger } from '@/app/_features/graph/describe';
import { CopyButton } from '@/app/_ui/copy';
import { Facts } from '@/app/_ui/facts';
import { SectionHeader } from '@/app/_ui/header';
import { Loaded } from '@/app/_ui/states';
import { Time } from '@/app/_ui/time';

const TRIGGER = graphql(`
  query Trigger($id: ID!) {
    process(id: $id) {
      trigger { type summary status lastPollAt lastEventAt lastError { message at } nextTimes formUrl }
    }
  }
`);
type Trigger = NonNullable<NonNullable<ResultOf<typeof TRIGGER>['process']>['trigger']>;

const REFRESH_MS = 3_000;

const STATUSES: Record<Trigger['status'], { word: string; colour: string; advice?: string }> = {
  ACTIVE: { word: 'Active', colour: 'bg-good' },
  PAUSED: { word: 'Paused', colour: 'bg-muted' },
  OVERDUE: {
    word: 'Overdue',
    colour: 'bg-caution',
    advice: 'No worker is keeping up with this trigger. Check that one is running.',
  },
  FAILING: {
    word: 'Failing',
    colour: 'bg-bad',
    advice: 'It cannot start runs just now. The last error says why.',
  },
};

function FormLink({ url }: { url: string }): ReactNode {
  return (
    <span className="flex items-start gap-1">
      <a href={url} target="_blank" rel="noreferrer" className="min-w-0 text-accent hover:underline">
        {url}
      </a>
      <CopyButton label="the form's link" text={() => url} />
    </span>
  );
}

function Health({ trigger }: { trigger: Trigger }): ReactNode {
  const { type, summary, status, lastPollAt, lastEventAt, lastError, nextTimes, formUrl } = trigger;
  const { word, colour, advice } = STATUSES[status];
  const facts = {
    [nameOfTrigger(type)]: summary,
    'Public link': formUrl && <FormLink url={formUrl} />,
    'Next times': nextTimes.length > 0 && (
      <ol>
        {nextTimes.map((time) => (
          <li key={time}>
            <Time at={time} />
          </li>
        ))}
      </ol>
    ),
    'Last event': lastEventAt ? <Time at={lastEventAt} /> : 'None yet',
    'Last poll': lastPollAt && <Time at={lastPollAt} />,
    'Last error': lastError && (
      <span className="text-bad">
        <Time at={lastError.at} />: {lastError.message}
      </span>
    ),
  };
  return (
    <section aria-label="Trigger" className="border-b pb-4">
      <SectionHeader title="Trigger">
        <span className="inline-flex items-center gap-1.5">
          <span className={`size-2 rounded-full ${colour}`} /> {word}
        </span>
      </SectionHeader>
      <div className="space-y-2 px-4 md:px-6">
        {advice && (
          <p role="alert" className="text-caution">
            {advice}
          </p>
        )}
        <Facts facts={facts} />
      </div>
    </section>
  );
}

/** Shows nothing for a process that is unpublished, or only ever started by hand. */
export function TriggerCard({ processId }: { processId: string }): ReactNode {
  const query = useQuery({
    queryKey: ['process', processId, 'trigger'],
    queryFn: async () => (await request(TRIGGER, { id: processId })).process?.trigger ?? null,
    refetchInterval: REFRESH_MS,
  });
  return (
    <Loaded query={query}>
      {(trigger) => trigger && trigger.type !== 'trigger.manual' && <Health trigger={trigger} />}
    </Loaded>
  );
}
