import { type ReactNode, useState } from 'react';
import { graphql, request, useRequest } from '@/app/_api/graphql';
import { REFRESH_MS } from '@/app/_features/devices/documents';
import { Field } from '@/app/_ui/field';
import { numberOrNull } from '@/app/_ui/form';
import { FormDialog } from '@/app/_ui/form-dialog';
import { namesById, Select } from '@/app/_ui/select';
import { Loaded } from '@/app/_ui/states';
import { useChange } from '../changes';
import { type Choices, useChoices } from '../use-choices';

const PREVIEW = graphql(`
  query JobPreview($facilityId: ID!, $recipeId: ID!) {
    jobPreview(facilityId: $facilityId, recipeId: $recipeId) { obstacle readers { name configurationName problems warnings } }
  }
`);
const START = graphql(`
  mutation StartJob($facilityId: ID!, $recipeId: ID!, $seconds: Int) {
    startJob(facilityId: $facilityId, recipeId: $recipeId, durationSeconds: $seconds) { id }
  }
`);

function Preview(chosen: { facilityId: string; recipeId: string }): ReactNode {
  const query = useRequest(['jobPreview', chosen], PREVIEW, chosen, {
    refetchInterval: REFRESH_MS,
    gcTime: 0,
  });
  return (
    <Loaded query={query}>
      {({ jobPreview: { readers, obstacle } }) =>
        readers.length === 0 ? (
          <p className="text-bad">{obstacle}</p>
        ) : (
          <ul aria-label="Readers" className="max-h-64 divide-y overflow-y-auto rounded-md border">
            {readers.map(({ name, configurationName, problems, warnings }) => (
              <li key={name} className="px-3 py-2">
                <span className="font-medium">{name}</span>{' '}
                <span className="text-muted">{configurationName}</span>
                <p className="text-bad empty:hidden">{problems.join(' ')}</p>
                <p className="text-caution empty:hidden">{warnings.join(' ')}</p>
              </li>
            ))}
          </ul>
        )
      }
    </Loaded>
  );
}

function JobFields({ facilities, recipes }: Choices): ReactNode {
  const [facilityId, setFacilityId] = useState(facilities.nodes[0]?.id ?? '');
  const [recipeId, setRecipeId] = useState(recipes.nodes[0]?.id ?? '');
  return (
    <>
      <Select
        label="Facility"
        name="facilityId"
        required
        hint={facilityId ? undefined : 'Add one under Facilities first.'}
        options={namesById(facilities.nodes)}
        value={facilityId}
        onChange={setFacilityId}
      />
      <Select
        label="Recipe"
        name="recipeId"
        required
        hint={recipeId ? undefined : 'Add one under Recipes first.'}
        options={namesById(recipes.nodes)}
        value={recipeId}
        onChange={setRecipeId}
      />
      <Field label="Duration (s)" name="seconds" type="number" min={1} placeholder="Until it is stopped" />
      {facilityId && recipeId && <Preview facilityId={facilityId} recipeId={recipeId} />}
    </>
  );
}

export function StartDialog({ onClose }: { onClose(): void }): ReactNode {
  const mutation = useChange(
    (text) =>
      request(START, {
        facilityId: text('facilityId'),
        recipeId: text('recipeId'),
        seconds: numberOrNull(text('seconds')),
      }),
    onClose,
  );
  return (
    <FormDialog title="Start a job" submit="Start" mutation={mutation} onClose={onClose}>
      <Loaded query={useChoices()}>{(choices) => <JobFields {...choices} />}</Loaded>
    </FormDialog>
  );
}
