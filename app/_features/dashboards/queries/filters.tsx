import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { graphql, useRequest } from '@/app/_api/graphql';
import { pagesOf, readPages } from '@/app/_api/use-pages';
import { useProcessNames } from '@/app/_api/use-process-names';
import { errorAbout, Field } from '@/app/_ui/field';
import { Select } from '@/app/_ui/select';
import type { QueryDefinition, QueryOver, Source } from '@/model/dashboards/query';
import { ABSENT } from '@/model/items';

export interface FieldsProps<From extends Source> {
  query: QueryOver<From>;
  onChange(query: QueryDefinition): void;
  error: Error | null;
}

const DEVICES = graphql(`
  query DashboardDevices($after: String) {
    devices(first: 200, after: $after) {
      nodes { id name definition { events { name displayName } } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);

const PLACES = graphql(`
  query DashboardPlaces { facilities(first: 500) { nodes { name } } itemCounts { zone }
    choices(source: "item.zones") { nodes { value } } }
`);

interface FilterProps {
  label: string;
  value: string | undefined;
  choices: (readonly [value: string, words: string])[];
  /** The words for a value that is not, or no longer, among the choices. */
  unlisted?: string;
  onChange(value: string | undefined): void;
}

function Filter({ label, value = '', choices, unlisted = value, onChange }: FilterProps): ReactNode {
  const options: Record<string, string> = { '': 'All', ...Object.fromEntries(choices) };
  return (
    <Select
      label={label}
      value={value}
      options={Object.hasOwn(options, value) ? options : { ...options, [value]: unlisted }}
      onChange={(picked) => onChange(picked || undefined)}
    />
  );
}

export function RunFilters({ query, onChange }: FieldsProps<'runs'>): ReactNode {
  return (
    <Filter
      label="Process"
      value={query.processId}
      choices={useProcessNames().map(({ id, name }) => [id, name])}
      unlisted="Another process"
      onChange={(processId) => onChange({ ...query, processId })}
    />
  );
}

export function DeviceFilters({ query, onChange }: FieldsProps<'deviceEvents'>): ReactNode {
  const { data: devices = [] } = useQuery({
    queryKey: ['devices', 'with events'],
    queryFn: () => readPages(pagesOf(DEVICES)),
  });
  const events = devices
    .filter(({ id }) => id === (query.deviceId ?? id))
    .flatMap(({ definition }) => definition.events);
  return (
    <>
      <Filter
        label="Device"
        value={query.deviceId}
        choices={devices.map(({ id, name }) => [id, name])}
        unlisted="A deleted device"
        onChange={(deviceId) => onChange({ ...query, deviceId })}
      />
      <Filter
        label="Event"
        value={query.event}
        choices={events.map(({ name, displayName }) => [name, displayName])}
        onChange={(event) => onChange({ ...query, event })}
      />
    </>
  );
}

export function ItemFilters({ query, onChange, error }: FieldsProps<'items'>): ReactNode {
  const { data } = useRequest(['places', 'names'], PLACES, {});
  const zones = data
    ? [...data.choices.nodes.map(({ value }) => value), ...data.itemCounts.map(({ zone }) => zone)]
    : [];
  return (
    <>
      <Filter
        label="Facility"
        value={query.facility}
        choices={data?.facilities.nodes.map(({ name }) => [name, name]) ?? []}
        onChange={(facility) => onChange({ ...query, facility })}
      />
      <Filter
        label="Zone"
        value={query.zone}
        choices={zones.filter((zone) => zone !== ABSENT).map((zone) => [zone, zone])}
        onChange={(zone) => onChange({ ...query, zone })}
      />
      <Field
        label="GTIN"
        inputMode="numeric"
        placeholder="All"
        value={query.gtin ?? ''}
        error={errorAbout(error, 'gtin')}
        onChange={({ target }) => onChange({ ...query, gtin: target.value || undefined })}
      />
    </>
  );
}
