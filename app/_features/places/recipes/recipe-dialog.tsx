import type { VariablesOf } from 'gql.tada';
import { XIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { request } from '@/app/_api/graphql';
import { useEdit } from '@/app/_api/use-edit';
import { findInPages, pagesOf } from '@/app/_api/use-pages';
import { Button, IconButton } from '@/app/_ui/button';
import { Field } from '@/app/_ui/field';
import type { FormText } from '@/app/_ui/form';
import { numberOrNull } from '@/app/_ui/form';
import { FormDialog } from '@/app/_ui/form-dialog';
import { namesById, Select } from '@/app/_ui/select';
import { Loaded } from '@/app/_ui/states';
import { READER_TYPE_LABELS, READER_TYPES } from '@/model/places/readers';
import { DEFAULT_TRACKING, type JobType, type Tracking } from '@/model/places/recipe';
import { useChange } from '../changes';
import { type Choices, useChoices } from '../use-choices';
import { CREATE, RECIPES, type Recipe, UPDATE } from './documents';

/** `subject` is a type of reader, or a device's id. */
interface Row {
  key: number;
  subject?: string | undefined;
  configurationId?: string;
}

const TRACKING = Object.keys(DEFAULT_TRACKING);

type Input = VariablesOf<typeof CREATE>['input'];

function valuesOf({ id, defaultConfiguration, mappings, ...rest }: Recipe): Input {
  return {
    ...rest,
    defaultConfigurationId: defaultConfiguration?.id ?? null,
    mappings: mappings.map(({ readerType, device, configuration }) => ({
      readerType: readerType ?? undefined,
      deviceId: device?.id ?? null,
      configurationId: configuration.id,
    })),
  };
}

function inputOf(text: FormText, rows: Row[]): Input {
  return {
    name: text('name'),
    type: text('type') as JobType,
    defaultConfigurationId: text('defaultConfigurationId') || null,
    mappings: rows.map(({ key }) => {
      const subject = text(`subject${key}`);
      const readerType = READER_TYPES.find((type) => type === subject);
      return {
        readerType,
        deviceId: readerType ? null : subject,
        configurationId: text(`configuration${key}`),
      };
    }),
    ...Object.fromEntries(TRACKING.map((name) => [name, numberOrNull(text(name))])),
  };
}

export function RecipeDialog({ saved: stored, onClose }: { saved?: Recipe; onClose(): void }): ReactNode {
  const choices = useChoices();
  const { opened: saved, merge } = useEdit(stored, {
    valuesOf,
    reread: ({ id }) => findInPages(id, pagesOf(RECIPES)),
    labels: {
      defaultConfigurationId: 'Default configuration',
      mappings: 'the configurations for readers and types',
    },
  });
  const [type, setType] = useState<string>(saved?.type ?? 'INVENTORY');
  const [rows, setRows] = useState<Row[]>(
    saved?.mappings.map(({ device, readerType, configuration }, key) => ({
      key,
      subject: readerType ?? device?.id,
      configurationId: configuration.id,
    })) ?? [],
  );
  const mutation = useChange(
    async (text) =>
      saved
        ? request(UPDATE, { id: saved.id, input: (await merge(inputOf(text, rows), ['type'])).merged })
        : request(CREATE, { input: inputOf(text, rows) }),
    onClose,
  );
  const tracked = (name: keyof Tracking) => ({
    name,
    type: 'number',
    defaultValue: (saved ?? DEFAULT_TRACKING)[name] ?? '',
  });

  function configurationFields({ readerConfigurations, devices }: Choices): ReactNode {
    const suited = readerConfigurations.nodes.filter(({ operation }) =>
      [type, 'DO_NOTHING'].includes(operation),
    );
    const subjects = {
      ...Object.fromEntries(READER_TYPES.map((each) => [each, `Type: ${READER_TYPE_LABELS[each]}`])),
      ...namesById(devices.filter(({ id, place }) => place || rows.some(({ subject }) => subject === id))),
    };
    return (
      <>
        <Select
          label="Default configuration"
          name="defaultConfigurationId"
          hint={
            suited.length > 0 ? undefined : 'There is none for this type yet. Add one under Configurations.'
          }
          options={{ ...namesById(suited), '': 'None: leave other readers out' }}
          defaultValue={saved && (saved.defaultConfiguration?.id ?? '')}
        />
        {rows.map(({ key, subject, configurationId }) => (
          <div key={key} className="grid grid-cols-[1fr_1fr_auto] items-end gap-2">
            <Select label="For" name={`subject${key}`} options={subjects} defaultValue={subject} />
            <Select
              label="Use"
              name={`configuration${key}`}
              required
              options={namesById(suited)}
              defaultValue={configurationId}
            />
            <IconButton
              label="Remove"
              Icon={XIcon}
              onClick={() => setRows(rows.filter((row) => row.key !== key))}
            />
          </div>
        ))}
        <Button
          className="self-start"
          onClick={() => setRows([...rows, { key: (rows.at(-1)?.key ?? 0) + 1 }])}
        >
          Add one for a reader or type
        </Button>
      </>
    );
  }

  return (
    <FormDialog
      title={saved ? 'Edit recipe' : 'New recipe'}
      submit="Save"
      // Without their choices the form has no configurations, and would save none.
      mutation={{ ...mutation, isPending: mutation.isPending || !choices.data }}
      onClose={onClose}
    >
      <div className="grid grid-cols-2 gap-3">
        <Field label="Name" name="name" required defaultValue={saved?.name} />
        <Select
          label="Type"
          name="type"
          options={{ INVENTORY: 'Inventory: by antenna', LOCATION: 'Location: by position' }}
          value={type}
          onChange={setType}
        />
      </div>
      <Loaded query={choices}>{configurationFields}</Loaded>
      <div className="grid grid-cols-2 gap-3">
        <Field
          label="Reporting interval (s)"
          hint="Longer is steadier, but slower."
          {...tracked('reportingIntervalSeconds')}
        />
        <Field
          label="Tag expiry (s)"
          hint="Unread for this long, a tag is absent."
          placeholder="Never"
          {...tracked('tagExpirySeconds')}
        />
        <Field
          label="Heartbeat (s)"
          hint="Reports tags that stay put."
          placeholder="Never"
          {...tracked('tagHeartbeatSeconds')}
        />
        {type === 'LOCATION' && (
          <>
            <Field
              label="Compute window (s)"
              hint="Positions are averaged over it."
              {...tracked('computeWindowSeconds')}
            />
            <Field label="Minimum movement (m)" step="any" {...tracked('minimumMovementMetres')} />
          </>
        )}
      </div>
    </FormDialog>
  );
}
