import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { request } from '@/app/_api/graphql';
import { useEdit } from '@/app/_api/use-edit';
import { PRESETS } from '@/app/_ui/charts/time-range';
import { confirming } from '@/app/_ui/confirm-button';
import { Field } from '@/app/_ui/field';
import type { FormText } from '@/app/_ui/form';
import { ActionDialog } from '@/app/_ui/form-dialog';
import { DialogMenu } from '@/app/_ui/open-dialog';
import { Select } from '@/app/_ui/select';
import { RANGES } from '@/model/dashboards/dashboard';
import { DASHBOARD, type Dashboard, DELETE_DASHBOARD } from './tiles/documents';
import { REFRESH_CHOICES } from './tiles/viewing';
import { useUpdate } from './use-update';

const RANGE_CHOICES = Object.fromEntries(
  RANGES.map((range) => [range.toUpperCase(), PRESETS[range]?.name ?? range]),
);

function SettingsDialog({ dashboard, onClose }: { dashboard: Dashboard; onClose(): void }): ReactNode {
  const update = useUpdate(dashboard.id);
  const { opened, merge } = useEdit(dashboard, {
    valuesOf: ({ name, range, refreshSeconds }) => ({ name, range, refreshSeconds }),
    reread: async ({ id }) => (await request(DASHBOARD, { id })).dashboard,
    labels: { range: 'Opens with' },
  });
  async function save(text: FormText): Promise<void> {
    const { changes } = await merge({
      name: text('name'),
      range: text('range') as Dashboard['range'],
      refreshSeconds: Number(text('refresh')),
    });
    await update(changes);
  }
  return (
    <ActionDialog title="Dashboard settings" submit="Save" action={save} onClose={onClose}>
      <Field label="Name" name="name" required defaultValue={opened.name} />
      <Select label="Opens with" name="range" options={RANGE_CHOICES} defaultValue={opened.range} />
      <Select
        label="Refreshes"
        name="refresh"
        options={REFRESH_CHOICES}
        defaultValue={opened.refreshSeconds}
      />
    </ActionDialog>
  );
}

export function DashboardMenu({ dashboard }: { dashboard: Dashboard }): ReactNode {
  const router = useRouter();
  return (
    <DialogMenu
      dialogs={{
        Settings: (onClose) => <SettingsDialog dashboard={dashboard} onClose={onClose} />,
        Delete: confirming({
          label: 'Delete',
          question: `Delete ${dashboard.name}?`,
          action: () =>
            request(DELETE_DASHBOARD, { id: dashboard.id }).then(() => router.push('/dashboards')),
          effect: 'This cannot be undone. Its saved queries are kept.',
        }),
      }}
    />
  );
}
