import { useMutation } from '@tanstack/react-query';
import { Tabs } from 'radix-ui';
import { type ReactNode, useState } from 'react';
import { ApiError, graphql, request, useRefresh } from '@/app/_api/graphql';
import { useViewer } from '@/app/_api/use-viewer';
import { Button, SubmitButton } from '@/app/_ui/button';
import { errorAbout, FormError } from '@/app/_ui/field';
import { type Entry, SpecField } from '@/app/_ui/spec-field';
import { Empty } from '@/app/_ui/states';
import { type JsonObject, ownField } from '@/lib/json';
import { defaultOf, fieldsOf, type SettingField, type SettingsSchema } from '@/model/devices/settings-schema';
import { entryOf, readSetting, specOf } from './setting-spec';
import type { Device } from './use-device';

const UPDATE = graphql(`
  mutation UpdateDeviceSettings($deviceId: ID!, $settings: JSON!) {
    updateDeviceSettings(deviceId: $deviceId, settings: $settings) { success message }
  }
`);

/** Only what was changed is sent, so that a change that a process has made meanwhile stands. */
export function SettingsTab({ device }: { device: Device }): ReactNode {
  const refresh = useRefresh('device', device.id);
  const mayWrite = useViewer().can('device:write');
  const { tabs } = device.definition.settingsSchema as SettingsSchema;
  const [tabIndex, setTabIndex] = useState(0);
  // Null removes a password.
  const [entries, setEntries] = useState<Record<string, Entry | null>>({});
  const isChanged = ({ key }: SettingField): boolean => Object.hasOwn(entries, key);
  const changes = fieldsOf({ tabs })
    .filter(isChanged)
    .map((field) => [field.key, readSetting(field, entries[field.key] ?? null)]);
  const save = useMutation({
    mutationFn: async () =>
      (await request(UPDATE, { deviceId: device.id, settings: Object.fromEntries(changes) }))
        .updateDeviceSettings,
    async onSuccess({ success }) {
      await refresh();
      if (success) setEntries({});
    },
    onError(error) {
      const place = error instanceof ApiError && error.field;
      const faulty = tabs.findIndex(({ elements }) =>
        elements.some(({ key }) => `settings.${key}` === place),
      );
      if (faulty >= 0) setTabIndex(faulty);
    },
  });
  if (tabs.length === 0)
    return <Empty title="This device has no settings">Add some to its definition.</Empty>;

  function control(field: SettingField): ReactNode {
    const { key } = field;
    const isLocked = !mayWrite || Boolean(field.readonly) || save.isPending;
    // A password is never sent to a page.
    const stored =
      field.type === 'password'
        ? undefined
        : (ownField(device.settings as JsonObject, key) ?? defaultOf(field));
    const spec = specOf(field, stored, isLocked);
    const untouched = entryOf(field, stored);
    const keepsPassword = !isChanged(field) && device.passwordKeys.includes(key);
    function change(entry: Entry | null): void {
      const { [key]: _before, ...others } = entries;
      save.reset();
      setEntries(JSON.stringify(entry) === JSON.stringify(untouched) ? others : { ...others, [key]: entry });
    }
    return (
      <SpecField
        key={key}
        spec={keepsPassword ? { ...spec, placeholder: 'Set. Type to replace it.' } : spec}
        entry={isChanged(field) ? (entries[key] ?? '') : untouched}
        error={errorAbout(save.error, `settings.${key}`)}
        onChange={change}
      >
        {keepsPassword && !isLocked && !field.required && (
          <Button onClick={() => change(null)}>Remove</Button>
        )}
      </SpecField>
    );
  }

  const hasChanges = changes.length > 0;
  return (
    // The server checks every tab, where the browser would check only the one that is shown.
    <form
      method="post"
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        save.mutate();
      }}
    >
      <Tabs.Root
        value={String(tabIndex)}
        onValueChange={(value) => setTabIndex(Number(value))}
        className="flex flex-col gap-x-8 gap-y-4 p-4 md:px-6 lg:flex-row"
      >
        <Tabs.List
          aria-label="Groups of settings"
          className="flex shrink-0 flex-wrap content-start gap-0.5 lg:w-48 lg:flex-col"
        >
          {[...tabs.entries()].map(([index, { label, elements }]) => (
            <Tabs.Trigger
              key={index}
              value={String(index)}
              className="flex h-8 max-w-full items-center gap-2 rounded-md px-2 text-muted hover:text-ink aria-selected:bg-hover aria-selected:text-ink lg:w-48"
            >
              <span className="truncate">{label}</span>
              {elements.some(isChanged) && (
                <span title="Not saved" className="size-1.5 shrink-0 rounded-full bg-accent" />
              )}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        <div className="min-w-0 max-w-md flex-1">
          {[...tabs.entries()].map(([index, { elements }]) => (
            <Tabs.Content
              key={index}
              value={String(index)}
              tabIndex={-1}
              className="flex flex-col gap-4 outline-none"
            >
              {elements.map(control)}
            </Tabs.Content>
          ))}
          {mayWrite && (
            <div className="sticky bottom-0 mt-4 space-y-2 border-t bg-surface py-3">
              <FormError error={save.error} />
              <p
                role="status"
                className={`wrap-anywhere empty:hidden ${save.data?.success ? 'text-good' : 'text-bad'}`}
              >
                {save.data?.message}
              </p>
              <div className="flex gap-2">
                <SubmitButton disabled={!hasChanges || save.isPending}>
                  {save.isPending ? 'Saving…' : 'Save'}
                </SubmitButton>
                <Button
                  disabled={!hasChanges || save.isPending}
                  onClick={() => {
                    save.reset();
                    setEntries({});
                  }}
                >
                  Discard changes
                </Button>
              </div>
            </div>
          )}
        </div>
      </Tabs.Root>
    </form>
  );
}
