'use client';

import { usePathname, useSearchParams } from 'next/navigation';
import { type ReactNode, useEffect } from 'react';
import { ORGANIZATION_PARAMETER } from '@/model/named-organization';
import { useTabOrganization } from './transport';
import { useViewer } from './use-viewer';

function AddressSync({ page }: { page: string }): ReactNode {
  const { viewer } = useViewer();
  const wanted = viewer && (viewer.organizations.length > 1 ? viewer.organization.id : null);
  // It depends on the page, as every navigation writes a new address.
  useEffect(() => {
    const url = new URL(location.href);
    if (wanted === undefined || url.searchParams.get(ORGANIZATION_PARAMETER) === wanted) return;
    if (wanted) url.searchParams.set(ORGANIZATION_PARAMETER, wanted);
    else url.searchParams.delete(ORGANIZATION_PARAMETER);
    history.replaceState(null, '', url);
  }, [wanted, page]);
  return null;
}

/** For a member of several, the address names the organization, so that bookmarks and new tabs open in it too. */
export function OrganizationInAddress(): ReactNode {
  const page = `${usePathname()}?${useSearchParams()}`;
  return useTabOrganization() && <AddressSync page={page} />;
}
