import { useSearchParams } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { graphql, useRequest } from '@/app/_api/graphql';
import { putInAddress } from '@/app/_api/put-in-address';
import { Field } from '@/app/_ui/field';
import { Select } from '@/app/_ui/select';
import { fullGtin, GTIN_FORM, plainHex } from '@/lib/epc';
import { zoneInWords } from './parts';

const ZONES = graphql('query ItemZones { itemCounts { zone } }');
const ZONES_REFRESH_MS = 10_000;

type Name = 'epc' | 'gtin' | 'zone';

interface Search {
  /** Only what is filled in and valid. */
  filter: Record<string, string>;
  fields: ReactNode;
}

/** It is kept in the address, so that a search can be linked to and come back to. */
export function useSearch(epcPlaceholder: string): Search {
  const address = useSearchParams();
  const given = (name: Name): string => address.get(name) ?? '';
  const [typed, setTyped] = useState({ epc: given('epc'), gtin: given('gtin'), zone: given('zone') });
  const { data } = useRequest(['itemZones'], ZONES, {}, { refetchInterval: ZONES_REFRESH_MS });

  function type(name: Name, value: string): void {
    setTyped({ ...typed, [name]: value });
    putInAddress(name, value);
  }

  const faults: Partial<Record<string, string>> = {};
  if (/[^\dA-F]/.test(plainHex(typed.epc))) faults.epc = 'An EPC has only 0 to 9 and A to F.';
  if (typed.gtin && !fullGtin(typed.gtin)) faults.gtin = `Give ${GTIN_FORM}.`;
  const zones = [typed.zone, ...(data?.itemCounts ?? []).map(({ zone }) => zone)].filter(Boolean).sort();
  return {
    filter: Object.fromEntries(Object.entries(typed).filter(([name, text]) => text && !faults[name])),
    fields: (
      <div className="grid grid-cols-2 gap-3 px-4 pt-3 md:px-6 lg:grid-cols-4">
        <div className="col-span-2">
          <Field
            label="EPC"
            type="search"
            placeholder={epcPlaceholder}
            value={typed.epc}
            error={faults.epc}
            onChange={({ target }) => type('epc', target.value)}
          />
        </div>
        <Field
          label="GTIN"
          type="search"
          inputMode="numeric"
          placeholder="Any product"
          value={typed.gtin}
          error={faults.gtin}
          onChange={({ target }) => type('gtin', target.value)}
        />
        <Select
          label="Zone"
          value={typed.zone}
          options={{ '': 'Any zone', ...Object.fromEntries(zones.map((zone) => [zone, zoneInWords(zone)])) }}
          onChange={(picked) => type('zone', picked)}
        />
      </div>
    ),
  };
}
