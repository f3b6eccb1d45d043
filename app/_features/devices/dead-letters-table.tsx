import Link from 'next/link';
import { type ReactNode, useState } from 'react';
import { graphql } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { CodeBlock } from '@/app/_ui/copy';
import { Facts } from '@/app/_ui/facts';
import { ResultDialog } from '@/app/_ui/form-dialog';
import { Empty } from '@/app/_ui/states';
import { type Column, Table } from '@/app/_ui/table';
import { Time } from '@/app/_ui/time';
import { REFRESH_MS } from './documents';

const DEAD_LETTERS = graphql(`
  query DeadLetters($deviceId: ID, $after: String) {
    deadLetters(deviceId: $deviceId, after: $after) {
      nodes { id event reason body at device { id name } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
type Letter = NodeOf<typeof DEAD_LETTERS>;

function LetterDialog({ letter, onClose }: { letter: Letter; onClose(): void }): ReactNode {
  const { device, event, reason, body, at } = letter;
  const link = device && (
    <Link href={`/devices/${device.id}`} className="text-accent underline">
      {device.name}
    </Link>
  );
  return (
    <ResultDialog title="Dead letter" onClose={onClose}>
      <Facts facts={{ Reason: reason, Device: link, Event: event, Time: <Time at={at} /> }} />
      {body && <CodeBlock label="Message">{body}</CodeBlock>}
    </ResultDialog>
  );
}

export function DeadLettersTable({ deviceId = null }: { deviceId?: string | null }): ReactNode {
  const [opened, open] = useState<Letter>();
  const pages = usePages(['deadLetters', deviceId], pagesOf(DEAD_LETTERS, { deviceId }), REFRESH_MS);
  const columns: Column<Letter>[] = [
    {
      title: 'Reason',
      cell: (letter) => (
        <button
          type="button"
          onClick={() => open(letter)}
          className="block w-full text-left after:absolute after:inset-0"
        >
          <span className="wrap-anywhere line-clamp-3 whitespace-normal">{letter.reason}</span>
        </button>
      ),
    },
    { title: 'Device', width: 'w-48', minor: true, cell: ({ device }) => device?.name ?? 'Unknown' },
    { title: 'Event', width: 'w-36', minor: true, cell: ({ event }) => event },
    { title: 'Time', width: 'w-40 md:w-44', cell: ({ at }) => <Time at={at} /> },
  ];
  return (
    <>
      <Table
        label="Dead letters"
        pages={pages}
        columns={columns}
        empty={
          <Empty title="No dead letters">
            A message that is malformed, does not fit its event's schema, or makes a trigger's rule fail is
            kept here with the reason.
          </Empty>
        }
      />
      {opened && <LetterDialog letter={opened} onClose={() => open(undefined)} />}
    </>
  );
}
