import { useMutation, useQueryClient } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { type ReactNode, useRef, useState } from 'react';
import { ApiError, graphql, request } from '@/app/_api/graphql';
import { useEdit } from '@/app/_api/use-edit';
import { FaultsContext } from '@/app/_features/config-form/controls/frame';
import { Segments } from '@/app/_features/config-form/controls/parts';
import { JsonEditor } from '@/app/_features/config-form/values/json-editor';
import { Button, ButtonLink } from '@/app/_ui/button';
import type { JsonObject } from '@/lib/json';
import { READ_DEFINITION } from '../documents';
import { DefinitionForm } from './definition-form';
import { documentOf } from './starting-points';

const CREATE = graphql(
  'mutation CreateDeviceDefinition($definition: JSON!) { createDeviceDefinition(definition: $definition) { name } }',
);
const UPDATE = graphql(`
  mutation UpdateDeviceDefinition($name: String!, $definition: JSON!) {
    updateDeviceDefinition(name: $name, definition: $definition) { name }
  }
`);

export const LIST = '/devices/definitions';

/** The server's fault at its field, where the place need not be said. */
function faultsOf(error: Error | null): Map<string, string> {
  if (!(error instanceof ApiError && error.field)) return new Map();
  return new Map([[error.field, error.message.replace(`"${error.field}" `, '')]]);
}

/** With a `name`, it replaces that definition. */
export function DefinitionEditor({
  name,
  initial,
}: {
  name: string | undefined;
  initial: JsonObject;
}): ReactNode {
  const router = useRouter();
  const client = useQueryClient();
  const fields = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<'Form' | 'JSON'>('Form');
  const [definition, setDefinition] = useState(initial);
  const { merge } = useEdit(initial, {
    valuesOf: (document) => document,
    async reread() {
      const found = (await request(READ_DEFINITION, { name: name ?? '' })).deviceDefinition;
      return found && documentOf(found);
    },
    labels: { settingsSchema: 'Settings' },
  });
  const save = useMutation({
    async mutationFn() {
      // Its last valid value would be saved, and what has been typed since would be lost.
      if (fields.current?.querySelector('.cm-content[aria-invalid=true]'))
        throw new Error('Mend the JSON that is marked first.');
      await (name
        ? request(UPDATE, { name, definition: (await merge(definition)).merged })
        : request(CREATE, { definition }));
    },
    onSuccess() {
      client.removeQueries({ queryKey: ['deviceDefinitions'] });
      router.push(LIST);
    },
  });
  function change(changed: JsonObject): void {
    save.reset();
    setDefinition(changed);
  }
  return (
    <div className="max-w-3xl px-4 pt-4 md:px-6">
      <div ref={fields} className="space-y-4">
        <Segments label="View of the definition" options={['Form', 'JSON']} value={view} onChange={setView} />
        <FaultsContext value={faultsOf(save.error)}>
          {view === 'Form' ? (
            <DefinitionForm value={definition} onChange={change} />
          ) : (
            <JsonEditor
              label="Definition as JSON"
              value={definition}
              onChange={(value) => change(value as JsonObject)}
              needsObject
            />
          )}
        </FaultsContext>
      </div>
      <div className="sticky bottom-0 mt-4 space-y-2 border-t bg-surface py-3">
        <p role="alert" className="wrap-anywhere text-bad empty:hidden">
          {save.error?.message}
        </p>
        <div className="flex gap-2">
          <Button look="primary" disabled={save.isPending || save.isSuccess} onClick={() => save.mutate()}>
            Save
          </Button>
          <ButtonLink href={LIST}>Cancel</ButtonLink>
        </div>
      </div>
    </div>
  );
}
