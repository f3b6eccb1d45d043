import { type ReactNode, useState } from 'react';
import { Button, SubmitButton } from '@/app/_ui/button';
import { Dialog, DialogActions } from '@/app/_ui/dialog';
import { Field, TextArea } from '@/app/_ui/field';
import { Form, type FormText } from '@/app/_ui/form';
import { Select } from '@/app/_ui/select';
import { policyOf } from '@/engine/compile/graph/policy';
import { readProcessFile } from '@/engine/compile/read-file';
import type { Json } from '@/lib/json';
import type { Problem } from '@/model/problem';
import { useEditorStore } from './state/store';

const MODES = { '': 'Durable: survives crashes, can wait', express: 'Express: fastest, cannot wait' };
const ON_ERROR = { '': 'Stop the run', continue: 'Go on', port: 'Leave by an error port' };

export function SettingsDialog(): ReactNode {
  const { file, isReadOnly, edit, show } = useEditorStore().getState();
  const { settings = {} } = file;
  const [problems, setProblems] = useState<Problem[]>([]);
  const close = (): void => show(undefined);

  function apply(text: FormText): void {
    const number = (name: string): number | undefined =>
      text(`settings.${name}`) ? Number(text(`settings.${name}`)) : undefined;
    const maxAttempts = number('retry.maxAttempts');
    const changed = {
      ...settings,
      mode: text('mode') || undefined,
      onError: text('onError') || undefined,
      maxConcurrentRuns: number('maxConcurrentRuns'),
      runTimeoutSeconds: number('runTimeoutSeconds'),
      timeoutSeconds: number('timeoutSeconds'),
      retry: maxAttempts === undefined ? undefined : { ...settings.retry, maxAttempts },
    };
    const isAnySet = Object.values(changed).some((value) => value !== undefined);
    const own = {
      name: text('name'),
      description: text('description') || undefined,
      settings: isAnySet ? changed : undefined,
    };
    const read = readProcessFile({ format: 1, nodes: [], ...own } as Json);
    if ('problems' in read) return void setProblems(read.problems);
    const { name, description } = read.file;
    if (edit((current) => ({ ...current, name, description, settings: read.file.settings }))) close();
  }

  function about(name: string): { name: string; error: string | undefined } {
    const problem = problems.find(({ field }) => field === name);
    return { name, error: problem && `This ${problem.message}` };
  }
  const attempts = settings.retry && policyOf(settings).retry.maxAttempts;
  return (
    <Dialog title="Process settings" onClose={close}>
      <Form className="" onSubmit={apply}>
        <fieldset disabled={isReadOnly} className="grid min-w-0 gap-3 sm:grid-cols-2">
          <div className="col-span-full space-y-3">
            <Field
              label="Name"
              {...about('name')}
              defaultValue={file.name}
              onFocus={({ target }) => target.select()}
            />
            <TextArea
              label="Description"
              name="description"
              rows={2}
              maxLength={10_000}
              defaultValue={file.description}
            />
            <Select label="Mode" name="mode" defaultValue={settings.mode} options={MODES} />
          </div>
          <Field
            label="Most runs at once"
            type="number"
            placeholder="No limit"
            {...about('settings.maxConcurrentRuns')}
            defaultValue={settings.maxConcurrentRuns}
          />
          <Field
            label="Run timeout, in seconds"
            type="number"
            step="any"
            placeholder="None"
            {...about('settings.runTimeoutSeconds')}
            defaultValue={settings.runTimeoutSeconds}
          />
          <p className="col-span-full mt-1 border-t pt-3 text-muted">
            For each node that does not set its own:
          </p>
          <Field
            label="Step timeout, in seconds"
            type="number"
            step="any"
            placeholder={String(policyOf().timeoutMs / 1000)}
            {...about('settings.timeoutSeconds')}
            defaultValue={settings.timeoutSeconds}
          />
          <Field
            label="Most attempts"
            type="number"
            placeholder="No retries"
            {...about('settings.retry.maxAttempts')}
            defaultValue={attempts}
          />
          <Select
            label="When a step fails"
            name="onError"
            defaultValue={settings.onError}
            options={ON_ERROR}
          />
        </fieldset>
        <DialogActions>
          <Button onClick={close}>{isReadOnly ? 'Close' : 'Cancel'}</Button>
          {!isReadOnly && <SubmitButton>Apply</SubmitButton>}
        </DialogActions>
      </Form>
    </Dialog>
  );
}
