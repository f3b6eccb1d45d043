import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { createKey } from '@/app/_api/create-key';
import { useRefresh } from '@/app/_api/graphql';
import { useProcessNames } from '@/app/_api/use-process-names';
import { useViewer } from '@/app/_api/use-viewer';
import { CodeBlock } from '@/app/_ui/copy';
import { Field } from '@/app/_ui/field';
import type { FormText } from '@/app/_ui/form';
import { numberOrNull } from '@/app/_ui/form';
import { FormDialog, ResultDialog } from '@/app/_ui/form-dialog';
import { Select } from '@/app/_ui/select';
import { TagPicker } from './access-picker';

function ProcessPicker({ ids, onChange }: { ids: string[]; onChange(ids: string[]): void }): ReactNode {
  return (
    <fieldset aria-label="Processes" className="max-h-36 overflow-y-auto rounded-md border p-2">
      {useProcessNames().map(({ id, name }) => (
        <label key={id} className="flex items-center gap-2">
          <input
            type="checkbox"
            required={ids.length === 0}
            checked={ids.includes(id)}
            onChange={({ target }) =>
              onChange(target.checked ? [...ids, id] : ids.filter((each) => each !== id))
            }
          />
          {name}
        </label>
      ))}
    </fieldset>
  );
}

export function NewKeyDialog({ onClose }: { onClose(): void }): ReactNode {
  const refresh = useRefresh('apiKeys');
  const { can } = useViewer();
  const [reach, setReach] = useState('tags');
  const [tags, setTags] = useState<string[]>(can('process:write') ? ['process:write'] : []);
  const [processIds, setProcessIds] = useState<string[]>([]);
  const make = useMutation({
    mutationFn: (text: FormText) =>
      createKey({
        name: text('name'),
        description: text('description'),
        isSystemKey: reach === 'system',
        tags: reach === 'tags' ? tags : null,
        allowedProcessIds: reach === 'processes' ? processIds : null,
        rateLimitPerMinute: numberOrNull(text('limit')),
        expiresAt: text('lastDay') ? new Date(`${text('lastDay')}T23:59:59.999`).toISOString() : null,
      }),
    onSuccess: refresh,
  });

  if (make.data)
    return (
      <ResultDialog title="New API key" onClose={onClose}>
        <p className="text-muted">Copy it now. It is not shown again.</p>
        <CodeBlock label="API key">{make.data}</CodeBlock>
      </ResultDialog>
    );

  return (
    <FormDialog title="New API key" submit="Make key" mutation={make} onClose={onClose}>
      <Field label="Name" name="name" hint="What it is for, such as the system that will hold it." required />
      <Field label="Description" name="description" />
      <Select
        label="May use"
        hint="It never has more rights than you have."
        value={reach}
        onChange={setReach}
        options={{
          tags: 'What these tags allow',
          ...(can('process:read') && { processes: 'Only some processes' }),
          ...(can('admin') && { system: 'Everything, as a system key' }),
        }}
      />
      {reach === 'tags' && <TagPicker tags={tags} onChange={setTags} />}
      {reach === 'processes' && <ProcessPicker ids={processIds} onChange={setProcessIds} />}

      <div className="grid grid-cols-2 gap-4">
        <Field
          label="Calls a minute"
          name="limit"
          type="number"
          min={1}
          max={1_000_000}
          hint="Empty for no limit."
        />
        <Field
          label="Last day"
          name="lastDay"
          type="date"
          min={new Date().toLocaleDateString('sv')}
          hint="Empty for no expiry."
        />
      </div>
    </FormDialog>
  );
}
