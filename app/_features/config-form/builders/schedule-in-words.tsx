import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { graphql, request, useRequest } from '@/app/_api/graphql';
import { Button } from '@/app/_ui/button';
import { Field } from '@/app/_ui/field';
import { Select } from '@/app/_ui/select';
import type { JsonObject } from '@/lib/json';
import { MODEL_CONNECTIONS } from '@/nodes/integrations/ai/model/connections';
import { MODEL_CHOICES, model as modelField } from '@/nodes/integrations/ai/model/fields';
import { PickedField } from '../choices/picked-field';
import { SiblingsContext } from '../choices/use-choices';
import { formOf } from '../controls/form-model';
import { Fold } from '../controls/parts';
import { SchedulePreview } from './schedule-preview';

const CONNECTIONS = graphql(`
  query ModelConnections($types: [String!]) { connections(first: 100, types: $types) { nodes { name isActive } } }
`);

const DESCRIBE = graphql(`
  mutation DescribeSchedule($text: String!, $connection: String!, $model: String!, $timezone: String!) {
    describeSchedule(text: $text, connection: $connection, model: $model, timezone: $timezone) { cron intervalSeconds timezone }
  }
`);

const MODEL_FIELD = formOf(modelField(), { description: '' }, 'model');

interface Props {
  config: JsonObject;
  onChange(config: JsonObject): void;
}

function Describer({ config, onChange, connections }: Props & { connections: string[] }): ReactNode {
  const [text, setText] = useState('');
  const [{ connection, model }, choose] = useState({ connection: connections[0] ?? '', model: '' });
  // Someone who says "at nine" means their own nine, unless the schedule has a zone already.
  const timezone = String(config.timezone ?? Intl.DateTimeFormat().resolvedOptions().timeZone);
  const {
    mutate,
    reset,
    data: proposed,
    error,
    isPending,
  } = useMutation({
    async mutationFn(): Promise<JsonObject> {
      const {
        cron,
        intervalSeconds,
        timezone: zone,
      } = (await request(DESCRIBE, { text, connection, model, timezone })).describeSchedule;
      return cron === null ? { intervalSeconds } : { cron, timezone: zone };
    },
  });
  const isReady = text.trim() !== '' && model !== '' && !isPending;
  function accept(): void {
    const { cron: _cron, intervalSeconds: _interval, timezone: _zone, ...others } = config;
    onChange({ ...others, ...proposed });
    reset();
  }
  return (
    <div className="flex flex-col gap-3">
      <div className="grid gap-2 sm:grid-cols-2">
        <Select
          label="Connection"
          options={Object.fromEntries(connections.map((name) => [name, name]))}
          value={connection}
          onChange={(picked) => choose({ connection: picked, model: '' })}
        />
        <SiblingsContext value={{ connection }}>
          <PickedField
            field={MODEL_FIELD}
            hint={MODEL_CHOICES}
            path={['model']}
            value={model}
            onChange={(name = '') => choose({ connection, model: String(name) })}
          />
        </SiblingsContext>
      </div>
      <Field
        label="When should it run?"
        placeholder="Weekdays at half past six"
        maxLength={500}
        value={text}
        error={error?.message}
        onChange={({ target }) => setText(target.value)}
        onKeyDown={({ key }) => key === 'Enter' && isReady && mutate()}
      />
      {proposed && <SchedulePreview label="Proposed times" config={proposed} />}
      <div className="flex gap-2">
        <Button disabled={!isReady} onClick={() => mutate()}>
          {isPending ? 'Asking…' : 'Propose a schedule'}
        </Button>
        {proposed && (
          <Button look="primary" onClick={accept}>
            Use this schedule
          </Button>
        )}
      </div>
    </div>
  );
}

/** Offered once a model is connected. Nothing changes until its proposal has been seen and accepted. */
export function ScheduleInWords(props: Props): ReactNode {
  const types = MODEL_CONNECTIONS.map(({ type }) => type);
  const { data } = useRequest(['connections', 'of models'], CONNECTIONS, { types });
  const connections =
    data?.connections.nodes.filter(({ isActive }) => isActive).map(({ name }) => name) ?? [];
  if (connections.length === 0) return null;
  return (
    <Fold title="Describe it in plain English">
      <Describer {...props} connections={connections} />
    </Fold>
  );
}
