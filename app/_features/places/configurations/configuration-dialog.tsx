import type { VariablesOf } from 'gql.tada';
import { type ReactNode, useId, useState } from 'react';
import { request } from '@/app/_api/graphql';
import { useEdit } from '@/app/_api/use-edit';
import { findInPages, pagesOf } from '@/app/_api/use-pages';
import { Checkbox } from '@/app/_ui/checkbox';
import { Field } from '@/app/_ui/field';
import type { FormText } from '@/app/_ui/form';
import { numberOrNull } from '@/app/_ui/form';
import { FormDialog } from '@/app/_ui/form-dialog';
import { Options, Select } from '@/app/_ui/select';
import { IMPINJ_MODES, SEARCH_MODES } from '@/device-bridge/drivers/llrp/definition/settings';
import {
  type FILTER_BANKS,
  OPERATION_LABELS,
  type Operation,
  SEARCH_MODE_SETTINGS,
  type SearchMode,
} from '@/model/places/configuration';
import { useChange } from '../changes';
import { CONFIGURATIONS, type Configuration, CREATE, UPDATE } from './documents';
import { PowerCalculator } from './power-calculator';

const OWN = "The reader's own";
const SESSIONS = { '': OWN, S0: 'Session 0', S1: 'Session 1', S2: 'Session 2', S3: 'Session 3' };
const SEARCHES = {
  '': OWN,
  ...Object.fromEntries(
    Object.entries(SEARCH_MODE_SETTINGS).map(([mode, setting]) => [mode, SEARCH_MODES[setting]]),
  ),
};
const NUMBER = { type: 'number', placeholder: OWN };
const PORTS = { pattern: '[0-9, ]*', title: 'Numbers, such as 1, 2, 4' };

type Input = VariablesOf<typeof CREATE>['input'];

function inputOf(text: FormText): Input {
  const number = (name: string): number | null => numberOrNull(text(name));
  const numbers = (name: string): number[] =>
    text(name)
      .split(/[\s,]+/)
      .filter(Boolean)
      .map(Number);
  const tagMask = text('filter.tagMask').trim();
  const memoryBank = text('memoryBank') as (typeof FILTER_BANKS)[number];
  return {
    name: text('name'),
    operation: text('operation') as Operation,
    readerMode: number('readerMode'),
    transmitPowerInDbm: number('transmitPowerInDbm'),
    session: numberOrNull(text('session').slice(1)),
    filter: tagMask ? { memoryBank, pointer: number('pointer') ?? 0, tagMask } : null,
    searchMode: (text('searchMode') || null) as SearchMode | null,
    tagPopulationEstimate: number('tagPopulationEstimate'),
    polarization: text('polarization') ? true : null,
    antennas: numbers('antennas'),
    channelIndex: number('channelIndex'),
    txFrequenciesInMhz: numbers('txFrequenciesInMhz'),
    disabledAntennas: numbers('disabledAntennas'),
  };
}

export function ConfigurationDialog({
  saved: stored,
  onClose,
}: {
  saved?: Configuration;
  onClose(): void;
}): ReactNode {
  const { opened: saved, merge } = useEdit(stored, {
    valuesOf: ({ id, ...values }): Input => values,
    reread: ({ id }) => findInPages(id, pagesOf(CONFIGURATIONS)),
    labels: { transmitPowerInDbm: 'Transmit power', txFrequenciesInMhz: 'Frequencies' },
  });
  const [operation, setOperation] = useState<string>(saved?.operation ?? 'INVENTORY');
  const [power, setPower] = useState(String(saved?.transmitPowerInDbm ?? ''));
  const modesId = useId();
  const mutation = useChange(
    async (text) =>
      saved
        ? request(UPDATE, { id: saved.id, input: (await merge(inputOf(text), ['operation'])).merged })
        : request(CREATE, { input: inputOf(text) }),
    onClose,
  );

  const numberField = (name: 'readerMode' | 'channelIndex' | 'tagPopulationEstimate') => ({
    ...NUMBER,
    name,
    defaultValue: saved?.[name] ?? '',
  });
  return (
    <FormDialog
      title={saved ? 'Edit configuration' : 'New configuration'}
      submit="Save"
      mutation={mutation}
      onClose={onClose}
    >
      <div className="grid grid-cols-2 gap-3">
        <Field label="Name" required defaultValue={saved?.name} name="name" />
        <Select
          label="Operation"
          name="operation"
          options={OPERATION_LABELS}
          value={operation}
          onChange={setOperation}
        />
        {operation !== 'DO_NOTHING' && (
          <>
            <Field
              label="Transmit power (dBm)"
              {...NUMBER}
              step={0.25}
              value={power}
              onChange={({ target }) => setPower(target.value)}
              name="transmitPowerInDbm"
            />
            <Select
              label="Session"
              name="session"
              options={SESSIONS}
              defaultValue={typeof saved?.session === 'number' ? `S${saved.session}` : ''}
            />
            <PowerCalculator onUse={(dbm) => setPower(String(dbm))} />
            <Field label="Reader mode" {...numberField('readerMode')} list={modesId} />
            <datalist id={modesId}>
              <Options options={IMPINJ_MODES} />
            </datalist>
            <Field
              label="Filter mask (hex)"
              placeholder={OWN}
              defaultValue={saved?.filter?.tagMask}
              name="filter.tagMask"
            />
            <Select
              label="Filter bank"
              name="memoryBank"
              options={{ EPC: 'EPC', TID: 'TID', USER: 'User' }}
              defaultValue={saved?.filter?.memoryBank}
            />
            <Field
              label="Filter offset (bits)"
              name="pointer"
              type="number"
              hint="The EPC starts at 32."
              defaultValue={saved?.filter?.pointer ?? 32}
            />
          </>
        )}
        {operation === 'INVENTORY' && (
          <>
            <Field
              label="Antennas, in order"
              name="antennas"
              {...PORTS}
              placeholder={OWN}
              defaultValue={saved?.antennas.join(', ')}
            />
            <Select
              label="Search mode"
              name="searchMode"
              options={SEARCHES}
              defaultValue={saved?.searchMode ?? ''}
            />
            <Field label="Channel" {...numberField('channelIndex')} />
            <Field
              label="Or frequencies (MHz)"
              name="txFrequenciesInMhz"
              pattern="[, ]*([0-9]+(\.[0-9]+)?([, ]+|$))*"
              title="Such as 865.7, 866.9"
              placeholder={OWN}
              defaultValue={saved?.txFrequenciesInMhz.join(', ')}
            />
            <Field label="Tag population" {...numberField('tagPopulationEstimate')} />
            <div className="self-end">
              <Checkbox
                label="Polarization"
                name="polarization"
                hint="Only recorded."
                defaultChecked={saved?.polarization ?? false}
              />
            </div>
          </>
        )}
        {operation === 'LOCATION' && (
          <Field
            label="Disabled antennas"
            name="disabledAntennas"
            {...PORTS}
            defaultValue={saved?.disabledAntennas.join(', ')}
          />
        )}
      </div>
    </FormDialog>
  );
}
