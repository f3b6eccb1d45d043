'use client';

import Link from 'next/link';
import { useParams, useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { useViewer } from '@/app/_api/use-viewer';
import { PageHeader } from '@/app/_ui/header';
import { NoSuch } from '@/app/_ui/no-such';
import { Loaded, Notice } from '@/app/_ui/states';
import { Tabs } from '@/app/_ui/tabs';
import { hasControls } from '@/model/devices/reader-metrics';
import { DeadLettersTable } from '../dead-letters-table';
import { OnlineState } from '../online-state';
import { ActionsTab } from './actions-tab';
import { DeviceMenu } from './device-menu';
import { LiveEvents } from './live-events';
import { MetricsTab } from './metrics-tab';
import { NewProcessButton } from './new-process-button';
import { SettingsTab } from './settings-tab';
import { StatusTab } from './status-tab';
import { TunnelTab } from './tunnel-tab';
import { type Device, type DevicePage, useDevice } from './use-device';

const TABS = {
  events: 'Events',
  tunnel: 'Tunnel',
  metrics: 'Metrics',
  actions: 'Actions',
  settings: 'Settings',
  status: 'Status',
  'dead-letters': 'Dead letters',
};

const READERS_TABS = ['tunnel', 'metrics'];

function Trouble({ device, deviceObstacle }: DevicePage & { device: Device }): ReactNode {
  const { online, statusMessage, site, definition, credentialsIssuedAt } = device;
  if (online) return statusMessage && <Notice tone="caution">{statusMessage}</Notice>;
  const needsBroker = !definition.builtIn || site;
  const cause =
    (needsBroker && deviceObstacle) ||
    (site && !site.online && `The bridge at ${site.name} is not connected.`) ||
    (!definition.builtIn && !credentialsIssuedAt && 'It has no credentials. Issue them on the Status tab.') ||
    statusMessage;
  return cause && <Notice tone="bad">{cause}</Notice>;
}

function Found(page: DevicePage & { device: Device }): ReactNode {
  const { device, deadLetters } = page;
  const { can } = useViewer();
  const asked = useSearchParams().get('tab') ?? '';
  const isReader = device.definition.builtIn && hasControls(device.definition);
  const sendsEvents = device.definition.events.length > 0;
  const lacking = [...(isReader ? [] : READERS_TABS), ...(sendsEvents ? [] : ['events'])];
  const tabs = Object.entries(TABS).filter(([key]) => !lacking.includes(key));
  const tab = tabs.some(([key]) => key === asked) ? asked : tabs[0]?.[0];
  return (
    <>
      <PageHeader
        title={device.name}
        parent={{ title: 'Devices', href: '/devices' }}
        badge={<OnlineState online={device.online} message={device.statusMessage} />}
      >
        {can('process:write') && <NewProcessButton device={device} />}
        {can('device:write') && <DeviceMenu device={device} />}
      </PageHeader>
      <Tabs
        label="Device"
        tabs={tabs.map(([key, title]) => ({
          title,
          href: `/devices/${device.id}?tab=${key}`,
          isCurrent: key === tab,
          count: key === 'dead-letters' ? deadLetters.totalCount : undefined,
        }))}
      />
      <Trouble {...page} />
      {device.job && (
        <p className="border-b bg-sunken px-4 py-2.5 md:px-6">
          The job{' '}
          <Link href="/places/jobs" className="text-accent underline">
            {device.job.recipeName}
          </Link>{' '}
          in {device.job.facility.name} holds this reader. Until it stops, its configuration overrides the
          reader's own settings.
        </p>
      )}
      {tab === 'events' && <LiveEvents device={device} />}
      {tab === 'tunnel' && <TunnelTab device={device} />}
      {tab === 'metrics' && <MetricsTab deviceId={device.id} />}
      {tab === 'actions' && <ActionsTab device={device} />}
      {/* It stays in the page, so that unsaved changes outlive a look at the events. */}
      <div hidden={tab !== 'settings'}>
        <SettingsTab device={device} />
      </div>
      {tab === 'status' && <StatusTab device={device} />}
      {tab === 'dead-letters' && <DeadLettersTable deviceId={device.id} />}
    </>
  );
}

export function DeviceView(): ReactNode {
  const { id } = useParams<{ id: string }>();
  return (
    <Loaded query={useDevice(id)}>
      {({ device, ...rest }) =>
        device ? (
          <Found key={device.id} device={device} {...rest} />
        ) : (
          <NoSuch thing="device" href="/devices" link="See all devices" />
        )
      }
    </Loaded>
  );
}
