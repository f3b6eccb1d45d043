import dynamic from 'next/dynamic';
import type { ReactNode } from 'react';
import { useViewer } from '@/app/_api/use-viewer';
import { Select } from '@/app/_ui/select';
import {
  MEASURES,
  type QueryDefinition,
  SOURCE_TAGS,
  SOURCES,
  type Source,
  SPLITS,
} from '@/model/dashboards/query';
import { DeviceFilters, type FieldsProps, ItemFilters, RunFilters } from './filters';

const SqlFields = dynamic(() => import('./sql-fields'));

export const BLANK: Record<Source, QueryDefinition> = {
  runs: { source: 'runs', measure: 'total' },
  deviceEvents: { source: 'deviceEvents', measure: 'events' },
  items: { source: 'items', measure: 'present' },
  sql: { source: 'sql', connection: '', query: '' },
};

export function useAllowedSources(): Source[] {
  const { can } = useViewer();
  return (Object.keys(SOURCES) as Source[]).filter((source) => can(SOURCE_TAGS[source]));
}

/** What is present has no past, so over time it becomes what arrived. */
export function withTime(query: QueryDefinition, overTime: boolean): QueryDefinition {
  if (query.source === 'sql') return query;
  if (query.source === 'items' && query.measure === 'present' && overTime)
    return { ...query, measure: 'arrivals', overTime };
  return { ...query, overTime };
}

function FigureFields({ query, onChange }: FieldsProps<Exclude<Source, 'sql'>>): ReactNode {
  const splits = Object.entries(SPLITS[query.source]).filter(
    ([split]) => split !== 'status' || query.measure === 'total',
  );
  function changeMeasure(measure: string): void {
    const splitBy = query.splitBy === 'status' ? undefined : query.splitBy;
    onChange({
      ...query,
      measure,
      splitBy,
      overTime: query.overTime && measure !== 'present',
    } as QueryDefinition);
  }
  return (
    <>
      <Select
        label="Figure"
        value={query.measure}
        options={MEASURES[query.source]}
        onChange={changeMeasure}
      />
      <Select
        label="Period"
        value={query.overTime ? 'each' : 'whole'}
        options={{ whole: query.measure === 'present' ? 'Now' : 'The whole range', each: 'Over time' }}
        onChange={(picked) => onChange(withTime(query, picked === 'each'))}
      />
      <Select
        label="Split by"
        value={query.splitBy ?? ''}
        options={{ '': 'Nothing', ...Object.fromEntries(splits) }}
        onChange={(picked) => onChange({ ...query, splitBy: picked || undefined } as QueryDefinition)}
      />
    </>
  );
}

interface Props extends FieldsProps<Source> {
  onSourceChange(source: Source): void;
  onRun(): void;
}

/** For a grid of two columns. */
export function QueryFields({ query, onSourceChange, onRun, ...props }: Props): ReactNode {
  const { can } = useViewer();
  const sources = useAllowedSources();
  return (
    <>
      <Select
        label="Source"
        value={query.source}
        options={Object.fromEntries(sources.map((source) => [source, SOURCES[source]]))}
        onChange={(picked) => onSourceChange(picked as Source)}
      />
      {query.source === 'sql' ? (
        <SqlFields query={query} onRun={onRun} {...props} />
      ) : (
        <FigureFields query={query} {...props} />
      )}
      {query.source === 'runs' && can('process:read') && <RunFilters query={query} {...props} />}
      {query.source === 'deviceEvents' && <DeviceFilters query={query} {...props} />}
      {query.source === 'items' && <ItemFilters query={query} {...props} />}
    </>
  );
}
