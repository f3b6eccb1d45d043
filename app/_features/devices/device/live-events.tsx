import { PauseIcon, PlayIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '@/app/_ui/button';
import { ResultDialog } from '@/app/_ui/form-dialog';
import { Empty, Loading, Notice } from '@/app/_ui/states';
import { ValueView } from '@/app/_ui/value-view';
import { describe, isObject, type Json } from '@/lib/json';
import { OWN_TRIGGERS } from './own-triggers';
import { type DeviceEvent, EVENTS_SHOWN, useActivity } from './use-activity';
import type { Device } from './use-device';

const FIELDS_SHOWN = 8;
const CLOCK = new Intl.DateTimeFormat(undefined, {
  hour: '2-digit',
  minute: '2-digit',
  second: '2-digit',
  fractionalSecondDigits: 3,
  hourCycle: 'h23',
});

function InBrief({ payload }: { payload: Json }): ReactNode {
  if (!isObject(payload)) return <span className="text-muted">Too large to show</span>;
  // The row has the time already.
  const fields = Object.entries(payload).filter(([name]) => !/timestamp$/i.test(name));
  return fields.slice(0, FIELDS_SHOWN).map(([name, value]) => (
    <span key={name} className="mr-3">
      <span className="text-muted">{name} </span>
      {typeof value === 'string' ? value.slice(0, 200) : describe(value)}
    </span>
  ));
}

function Row({ event, title, onOpen }: { event: DeviceEvent; title: string; onOpen(): void }): ReactNode {
  return (
    <li className="border-b">
      <button
        type="button"
        onClick={onOpen}
        className="grid w-full grid-cols-[6rem_1fr] items-baseline gap-x-3 px-4 py-1.5 text-left hover:bg-sunken md:px-6 lg:grid-cols-[6rem_9rem_1fr]"
      >
        <time dateTime={event.at} title={event.at} className="text-muted tabular-nums">
          {CLOCK.format(new Date(event.at))}
        </time>
        <span className="truncate font-medium">{title}</span>
        <span className="truncate font-mono text-small max-lg:col-span-2">
          <InBrief payload={event.payload} />
        </span>
      </button>
    </li>
  );
}

export function LiveEvents({ device }: { device: Device }): ReactNode {
  const [isPaused, setPaused] = useState(false);
  const [only, setOnly] = useState<string>();
  const [opened, open] = useState<DeviceEvent>();
  const { activity, isInterrupted } = useActivity(device.id, isPaused);
  const lost = isInterrupted && !isPaused && (
    <Notice tone="caution">The live connection was lost. Trying again…</Notice>
  );
  if (!activity) return lost || <Loading />;

  const kinds = device.definition.events;
  const titleOf = (name: string): string => kinds.find((kind) => kind.name === name)?.displayName ?? name;
  const shown = activity.events.filter(({ event }) => !only || event === only).slice(0, EVENTS_SHOWN);
  return (
    <>
      {lost}
      <div className="flex flex-wrap items-center gap-2 border-b px-4 py-2 md:px-6">
        {kinds.map(({ name, displayName, description }) => (
          <Button
            key={name}
            title={description}
            aria-pressed={only === name}
            onClick={() => setOnly(only === name ? undefined : name)}
            className="aria-pressed:border-accent aria-pressed:text-accent"
          >
            {displayName}
            <span className="font-normal text-muted tabular-nums">
              {(activity.counts.find(({ event }) => event === name)?.count ?? 0).toLocaleString()}
            </span>
          </Button>
        ))}
        <Button look="quiet" onClick={() => setPaused(!isPaused)} className="ml-auto">
          {isPaused ? <PlayIcon size={14} /> : <PauseIcon size={14} />} {isPaused ? 'Resume' : 'Pause'}
        </Button>
      </div>
      {shown.length === 0 ? (
        <Empty title="No events yet">
          {OWN_TRIGGERS.has(device.definition.name)
            ? 'Only what a published trigger asks for appears here. Begin with “Use in a new process”.'
            : 'They appear here as the device sends them.'}
        </Empty>
      ) : (
        <>
          <ol aria-label="Live events">
            {shown.map((event) => (
              <Row key={event.id} event={event} title={titleOf(event.event)} onOpen={() => open(event)} />
            ))}
          </ol>
          <p className="px-4 py-3 text-muted text-small md:px-6">
            A busy device is shown by a sample. The counts, and triggers, take in every event.
          </p>
        </>
      )}
      {opened && (
        <ResultDialog title={titleOf(opened.event)} onClose={() => open(undefined)}>
          <ValueView title="Payload" value={opened.payload} />
        </ResultDialog>
      )}
    </>
  );
}
