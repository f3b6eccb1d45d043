import type { ReactNode } from 'react';
import { CodeBlock } from '@/app/_ui/copy';
import { Facts } from '@/app/_ui/facts';
import { ResultDialog } from '@/app/_ui/form-dialog';
import type { Credentials } from './documents';

interface Props {
  name: string;
  credentials: Credentials | null;
  onClose(): void;
}

function NoBroker(): ReactNode {
  return (
    <p role="alert" className="text-caution">
      It was added without credentials, as there is no broker to connect to just now. Issue them once there
      is.
    </p>
  );
}

function LoopbackWarning({ host }: Credentials): ReactNode {
  if (!/^(127\.|localhost$|\[?::1\]?$)/.test(host)) return null;
  return (
    <p className="text-caution">
      This address works only on the server itself. For other machines, its operator must set
      MILLRACE_AMQP_LISTEN or AMQP_PUBLIC_URL.
    </p>
  );
}

export function DeviceCredentialsDialog({ name, credentials, onClose }: Props): ReactNode {
  return (
    <ResultDialog title={`Credentials of ${name}`} onClose={onClose}>
      {credentials ? (
        <>
          <p className="text-muted">
            The device connects to this address. Copy it now: its password is not shown again.
          </p>
          <CodeBlock label="AMQP URL">{credentials.url}</CodeBlock>
          <LoopbackWarning {...credentials} />
          <Facts
            facts={{
              User: credentials.username,
              Password: credentials.password,
              Exchange: credentials.exchange,
              'Event keys': `${credentials.routingKeyPrefix}.events.NAME`,
              'Its queue': credentials.queue,
            }}
          />
        </>
      ) : (
        <NoBroker />
      )}
    </ResultDialog>
  );
}

export function SiteCredentialsDialog({ name, credentials, onClose }: Props): ReactNode {
  return (
    <ResultDialog title={`Start the bridge at ${name}`} onClose={onClose}>
      {credentials ? (
        <>
          <p className="text-muted">
            Run this on a machine at the site that can reach its devices. It dials out, so no port needs
            opening there.
          </p>
          <CodeBlock label="Command">{`AMQP_URL='${credentials.url}' millrace bridge`}</CodeBlock>
          <LoopbackWarning {...credentials} />
          <p className="text-muted">Copy it now: its password is not shown again.</p>
        </>
      ) : (
        <NoBroker />
      )}
    </ResultDialog>
  );
}
