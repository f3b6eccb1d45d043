import { type ReactNode, useState } from 'react';
import { graphql, request, useRefresh } from '@/app/_api/graphql';
import { useViewer } from '@/app/_api/use-viewer';
import { UsedBy } from '@/app/_features/connections/used-by';
import { ConfirmButton } from '@/app/_ui/confirm-button';
import { CopyButton } from '@/app/_ui/copy';
import { Facts } from '@/app/_ui/facts';
import { TextLink } from '@/app/_ui/text-link';
import { Time } from '@/app/_ui/time';
import { ValueView } from '@/app/_ui/value-view';
import { DeviceCredentialsDialog } from '../credentials-dialogs';
import { CREDENTIALS, type Credentials } from '../documents';
import { OnlineState } from '../online-state';
import { useUsers } from './device-menu';
import type { Device } from './use-device';

const ISSUE = graphql(
  'mutation IssueDeviceCredentials($id: ID!) { issueDeviceCredentials(id: $id) { credentials { ...Credentials } } }',
  [CREDENTIALS],
);
const REVOKE = graphql(
  'mutation RevokeDeviceCredentials($id: ID!) { revokeDeviceCredentials(id: $id) { id } }',
);

function Section({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section aria-label={title} className="space-y-2">
      <h2 className="font-semibold">{title}</h2>
      {children}
    </section>
  );
}

function CredentialsSection({ id, name, credentialsIssuedAt }: Device): ReactNode {
  const mayWrite = useViewer().can('device:write');
  const [issued, setIssued] = useState<Credentials | null>(null);
  const refresh = useRefresh('device', id);
  async function issue(): Promise<void> {
    const { credentials } = (await request(ISSUE, { id })).issueDeviceCredentials;
    await refresh();
    setIssued(credentials);
  }
  return (
    <Section title="Credentials">
      <p className="text-muted">
        {credentialsIssuedAt ? (
          <>
            Issued <Time at={credentialsIssuedAt} />, and shown only then.
          </>
        ) : (
          'It has none, so it cannot connect.'
        )}
      </p>
      {mayWrite && (
        <div className="flex gap-2">
          <ConfirmButton
            label="Issue new credentials"
            question={`Issue new credentials for ${name}?`}
            action={issue}
          >
            Any earlier ones stop working at once.
          </ConfirmButton>
          {credentialsIssuedAt && (
            <ConfirmButton
              label="Revoke"
              question={`Revoke the credentials of ${name}?`}
              action={() => request(REVOKE, { id }).then(refresh)}
            >
              It is disconnected at once, and cannot connect until it has new ones.
            </ConfirmButton>
          )}
        </div>
      )}
      {issued && <DeviceCredentialsDialog name={name} credentials={issued} onClose={() => setIssued(null)} />}
    </Section>
  );
}

function History({ statusChanges }: Device): ReactNode {
  if (statusChanges.length === 0)
    return <p className="text-muted">Nothing has been heard of its connection yet.</p>;
  return (
    <ol className="space-y-1.5">
      {statusChanges.map(({ online, message, at }) => (
        <li
          key={`${at} ${online} ${message}`}
          className="grid grid-cols-[9rem_1fr] items-start gap-x-3 sm:grid-cols-[9rem_4rem_1fr]"
        >
          <span className="text-muted">
            <Time at={at} />
          </span>
          <OnlineState online={online} message={message} />
          <span className="wrap-anywhere empty:hidden max-sm:col-span-2">{message}</span>
        </li>
      ))}
    </ol>
  );
}

export function StatusTab({ device }: { device: Device }): ReactNode {
  const { id, definition, address, simulated, site, lastSeenAt, facts } = device;
  const users = useUsers(id);
  const seesProcesses = useViewer().can('process:read');
  const details = {
    Definition: (
      <TextLink href={`/devices/definition?name=${definition.name}`}>{definition.displayName}</TextLink>
    ),
    Address: simulated ? 'Simulated' : address,
    'Reached from': definition.builtIn && (site ? `The site ${site.name}` : 'This server'),
    'Last seen': lastSeenAt ? <Time at={lastSeenAt} /> : 'Never',
    'Named by': seesProcesses && users && <UsedBy processes={users} />,
    Id: (
      <span className="flex items-center gap-1 font-mono text-small">
        {id} <CopyButton label="its id" text={() => id} />
      </span>
    ),
  };
  return (
    <div className="grid gap-x-10 gap-y-6 p-4 md:px-6 lg:grid-cols-2">
      <div className="min-w-0 space-y-6">
        <Section title="Details">
          <Facts facts={details} />
        </Section>
        {!definition.builtIn && <CredentialsSection {...device} />}
        <Section title="What happened">
          <History {...device} />
        </Section>
      </div>
      {facts && <ValueView title="What it says of itself" value={facts} />}
    </div>
  );
}
