import { type ChangeEvent, type ReactNode, useState } from 'react';
import { Button } from '@/app/_ui/button';
import { Field } from '@/app/_ui/field';
import { Select } from '@/app/_ui/select';
import { highestTransmitPower, type PowerLimit } from './transmit-power';

const STRONGEST_READER_DBM = 33;

export function PowerCalculator({ onUse }: { onUse(dbm: number): void }): ReactNode {
  const [given, setGiven] = useState({ watts: '2', reference: 'ERP', gain: '8', cable: '4', loss: '0.5' });
  const bound = (key: keyof typeof given) => ({
    value: given[key],
    onChange: ({ target }: ChangeEvent<HTMLInputElement>) => setGiven({ ...given, [key]: target.value }),
  });
  const dbm = highestTransmitPower(
    { watts: Number(given.watts), reference: given.reference as PowerLimit['reference'] },
    {
      antennaGainDbi: Number(given.gain),
      cableMetres: Number(given.cable),
      cableLossDbPerMetre: Number(given.loss),
    },
  );
  const usable = Math.min(dbm, STRONGEST_READER_DBM);
  return (
    <details className="col-span-2">
      <summary className="text-accent">Work out the highest legal power</summary>
      <div className="mt-2 grid grid-cols-2 gap-3 rounded-md bg-sunken p-3">
        <Field
          label="Legal limit (W)"
          hint="ETSI: 2 W ERP. FCC: 4 W EIRP."
          type="number"
          step="any"
          {...bound('watts')}
        />
        <Select
          label="Measured as"
          options={{ ERP: 'ERP', EIRP: 'EIRP' }}
          value={given.reference}
          onChange={(reference) => setGiven({ ...given, reference })}
        />
        <Field label="Cable length (m)" type="number" step="any" {...bound('cable')} />
        <Field label="Cable loss (dB/m)" type="number" step="any" {...bound('loss')} />
        <Field label="Antenna gain (dBi)" type="number" step="any" {...bound('gain')} />
        {Number.isFinite(dbm) && (
          <Button className="self-end" onClick={() => onUse(usable)}>
            Use {usable} dBm
          </Button>
        )}
      </div>
    </details>
  );
}
