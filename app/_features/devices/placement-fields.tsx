import { type ReactNode, useState } from 'react';
import { graphql, useRequest } from '@/app/_api/graphql';
import { Field } from '@/app/_ui/field';
import { Select } from '@/app/_ui/select';

const SITE_NAMES = graphql('query SiteNames { sites(first: 1000) { nodes { id name } } }');

interface Props {
  defaultPort: number | null;

  device?: { address: string | null; simulated: boolean; site: { id: string; name: string } | null };
}

/** Where a bridge finds a device, under the names `address` and `siteId`. */
export function PlacementFields({ defaultPort, device }: Props): ReactNode {
  const { data } = useRequest(['sites', 'names'], SITE_NAMES, {});
  const [siteId, setSiteId] = useState(device?.site?.id ?? '');
  const sites = data?.sites.nodes ?? (device?.site ? [device.site] : []);
  return (
    <>
      {!device?.simulated && (
        <Field
          label="Address"
          name="address"
          defaultValue={device?.address ?? ''}
          placeholder={`192.168.1.50:${defaultPort}`}
          hint={`A host name or an IP address. The port is ${defaultPort} unless you give one.`}
          required
        />
      )}
      <Select
        label="Reached from"
        name="siteId"
        value={siteId}
        onChange={setSiteId}
        options={{
          '': 'This server',
          ...Object.fromEntries(sites.map(({ id, name }) => [id, `The site ${name}`])),
        }}
        hint={
          siteId
            ? "The site's bridge dials it."
            : 'This server dials a private address only if MILLRACE_ALLOW_HOSTS lists it.'
        }
      />
    </>
  );
}
