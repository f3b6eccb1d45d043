'use client';

import { useMutation } from '@tanstack/react-query';
import type { ResultOf } from 'gql.tada';
import Image from 'next/image';
import type { ReactNode } from 'react';
import { graphql, request, useRefresh, useRequest } from '@/app/_api/graphql';
import { switchTo } from '@/app/_api/switch-organization';
import { openOrganization } from '@/app/_api/tab-organization';
import { useEdit } from '@/app/_api/use-edit';
import { useViewer } from '@/app/_api/use-viewer';
import { SubmitButton } from '@/app/_ui/button';
import { ConfirmButton } from '@/app/_ui/confirm-button';
import { Field, FormError } from '@/app/_ui/field';
import { Form, type FormText } from '@/app/_ui/form';
import { SectionHeader } from '@/app/_ui/header';
import { naming } from '@/app/_ui/name-dialog';
import { DialogButton } from '@/app/_ui/open-dialog';
import { Select } from '@/app/_ui/select';
import { Loaded } from '@/app/_ui/states';

const ORGANIZATION = graphql(
  'query Organization { viewer { organization { name description projectStatus logoUrl backgroundUrl requiresTwoFactor } } }',
);
const UPDATE = graphql(
  'mutation UpdateOrganization($input: UpdateOrganizationInput!) { updateOrganization(input: $input) { id } }',
);
const CREATE = graphql(
  'mutation CreateOrganization($name: String!) { createOrganization(name: $name) { id } }',
);
const LEAVE = graphql('mutation Leave { leaveOrganization { id } }');
type Properties = ResultOf<typeof ORGANIZATION>['viewer']['organization'];

const STATUSES = { ACTIVE: 'Active', ON_HOLD: 'On hold', COMPLETED: 'Completed' };
const TEXTS = [
  ['name', 'Name'],
  ['description', 'Description'],
  ['logoUrl', 'Logo address'],
  ['backgroundUrl', 'Background address'],
] as const;

const LABELS = { ...Object.fromEntries(TEXTS), requiresTwoFactor: 'Required two-factor authentication' };

function PropertiesForm({ stored, mayChange }: { stored: Properties; mayChange: boolean }): ReactNode {
  const refresh = useRefresh('viewer');
  const {
    opened: saved,
    key,
    merge,
    reopen,
  } = useEdit(stored, {
    valuesOf: (properties) => properties,
    reread: async () => (await request(ORGANIZATION, {})).viewer.organization,
    labels: LABELS,
  });
  const { mutate, error, isPending, isSuccess } = useMutation({
    async mutationFn(text: FormText) {
      const { changes } = await merge({
        name: text('name'),
        description: text('description') || null,
        logoUrl: text('logoUrl') || null,
        backgroundUrl: text('backgroundUrl') || null,
        projectStatus: text('projectStatus') as Properties['projectStatus'],
        requiresTwoFactor: text('twoFactor') === 'required',
      });
      await request(UPDATE, { input: changes });
      await reopen();
    },
    onSuccess: refresh,
  });

  return (
    <Form key={key} onSubmit={mutate} error={error} className="max-w-xl px-4 pb-6 md:px-6">
      <fieldset disabled={!mayChange} className="flex flex-col gap-4">
        {saved.backgroundUrl && (
          <Image
            src={saved.backgroundUrl}
            alt=""
            width={528}
            height={96}
            className="h-24 w-full rounded-md object-cover"
          />
        )}
        {TEXTS.map(([name, label]) => (
          <Field key={name} label={label} name={name} defaultValue={saved[name] ?? ''} />
        ))}
        <Select
          label="Project status"
          name="projectStatus"
          options={STATUSES}
          defaultValue={saved.projectStatus}
        />
        <Select
          label="Two-factor authentication"
          name="twoFactor"
          hint="If it is required, a member without it can do nothing but set it up."
          options={{ optional: 'Optional', required: 'Required' }}
          defaultValue={saved.requiresTwoFactor ? 'required' : 'optional'}
        />

        <FormError />
        {mayChange && (
          <div className="flex items-center gap-3">
            <SubmitButton disabled={isPending}>Save</SubmitButton>
            <span role="status" className="text-muted">
              {isSuccess && 'Saved.'}
            </span>
          </div>
        )}
      </fieldset>
    </Form>
  );
}

export function Organization(): ReactNode {
  const { can } = useViewer();
  const query = useRequest(['viewer', 'organization'], ORGANIZATION, {}, { gcTime: 0 });
  const create = async (name: string): Promise<void> =>
    switchTo((await request(CREATE, { name })).createOrganization.id);
  return (
    <>
      <SectionHeader title="Organization">
        <div className="flex gap-2">
          <ConfirmButton
            label="Leave"
            question="Leave this organization?"
            action={() => request(LEAVE, {}).then(() => openOrganization())}
          >
            The API keys that you made here stop working. If it is your only organization, your account is
            deleted.
          </ConfirmButton>
          {can('admin') && (
            <DialogButton
              dialog={naming({
                title: 'New organization',
                submit: 'Create',
                hint: 'You will be its admin.',
                save: create,
              })}
            >
              New organization
            </DialogButton>
          )}
        </div>
      </SectionHeader>
      <Loaded query={query}>
        {({ viewer }) => <PropertiesForm stored={viewer.organization} mayChange={can('admin')} />}
      </Loaded>
    </>
  );
}
