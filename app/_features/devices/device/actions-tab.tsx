import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { ApiError, request } from '@/app/_api/graphql';
import { useViewer } from '@/app/_api/use-viewer';
import { SubmitButton } from '@/app/_ui/button';
import { Form, type FormText } from '@/app/_ui/form';
import { Select } from '@/app/_ui/select';
import { SpecField } from '@/app/_ui/spec-field';
import { Empty } from '@/app/_ui/states';
import { StatusLabel } from '@/app/_ui/status';
import { ValueView } from '@/app/_ui/value-view';
import { simulatePassage } from '@/device-bridge/drivers/llrp/definition/passage';
import type { JsonObject } from '@/lib/json';
import { propertiesOf } from '@/lib/schema-properties';
import type { Definition } from '../documents';
import { INVOKE } from '../invoke';
import { readParameter, specOf } from './parameters';
import type { Device } from './use-device';

/** The parameter that an error is about, or that holds the part that it is about. */
function parameterOf(error: Error | null): string | undefined {
  return error instanceof ApiError ? /^parameters\.([^.[]+)/.exec(error.field ?? '')?.[1] : undefined;
}

function ActionForm({
  deviceId,
  action,
}: {
  deviceId: string;
  action: Definition['actions'][number];
}): ReactNode {
  const mayWrite = useViewer().can('device:write');
  const properties = propertiesOf(action.requestSchema as JsonObject);
  const {
    mutate,
    data: reply,
    error,
    isPending,
  } = useMutation({
    async mutationFn(text: FormText) {
      const given = properties.flatMap((property) => {
        const value = readParameter(property, text(property.name));
        return value === undefined ? [] : [[property.name, value]];
      });
      return (await request(INVOKE, { deviceId, action: action.name, parameters: Object.fromEntries(given) }))
        .invokeDeviceAction;
    },
  });
  const faulty = properties.find(({ name }) => name === parameterOf(error));
  return (
    <section aria-label={action.displayName} className="flex min-w-0 max-w-md flex-1 flex-col gap-4">
      <div>
        <h2 className="font-semibold">{action.displayName}</h2>
        <p className="text-muted">{action.description}</p>
      </div>
      <Form onSubmit={mutate}>
        {properties.map((property) => (
          <SpecField
            key={property.name}
            spec={specOf(property)}
            error={property === faulty ? error?.message : undefined}
          />
        ))}
        <div className="flex items-center gap-3">
          <SubmitButton disabled={isPending || !mayWrite}>Run</SubmitButton>
          <span role="status" className="text-muted">
            {!mayWrite && 'This needs the “device:write” tag.'}
            {isPending && 'Waiting for the device…'}
            {reply && <StatusLabel status={reply.success ? 'SUCCEEDED' : 'FAILED'} />}
          </span>
        </div>
      </Form>
      <p role="alert" className="wrap-anywhere text-bad empty:hidden">
        {reply?.error ?? (!faulty && error?.message)}
      </p>
      {reply?.success && reply.result !== null && <ValueView title="Result" value={reply.result} />}
    </section>
  );
}

export function ActionsTab({ device }: { device: Device }): ReactNode {
  const isReal = device.definition.builtIn && !device.simulated;
  const actions = device.definition.actions.filter(({ name }) => !isReal || name !== simulatePassage.name);
  const [chosen, choose] = useState<string>();
  const action = actions.find(({ name }) => name === chosen) ?? actions[0];
  if (!action) return <Empty title="This device has no actions">Add some to its definition.</Empty>;
  return (
    <div className="flex flex-col gap-x-8 gap-y-4 p-4 md:px-6 lg:flex-row">
      <div className="max-w-md lg:hidden">
        <Select
          label="Action"
          value={action.name}
          onChange={choose}
          options={Object.fromEntries(actions.map(({ name, displayName }) => [name, displayName]))}
        />
      </div>
      <fieldset aria-label="Action" className="hidden w-48 shrink-0 flex-col gap-0.5 lg:flex">
        {actions.map(({ name, displayName }) => (
          <button
            key={name}
            type="button"
            aria-pressed={name === action.name}
            onClick={() => choose(name)}
            className="h-8 w-48 truncate rounded-md px-2 text-left text-muted hover:text-ink aria-pressed:bg-hover aria-pressed:text-ink"
          >
            {displayName}
          </button>
        ))}
      </fieldset>
      <ActionForm key={action.name} deviceId={device.id} action={action} />
    </div>
  );
}
