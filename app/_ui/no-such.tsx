import type { ReactNode } from 'react';
import { useViewer } from '../_api/use-viewer';
import { ButtonLink } from './button';
import { Empty, Loaded, type Query } from './states';

interface NoSuchProps {
  /** Such as "run". */
  thing: string;
  /** The list of such things, and the words of the link to it. */
  href: string;
  link: string;
  /** Why it may be gone. */
  reason?: string;
}

/** A link from a colleague or a mail may name no organization, and then opens in the one that was chosen last. */
export function NoSuch({ thing, href, link, reason = 'It may have been deleted.' }: NoSuchProps): ReactNode {
  const { viewer } = useViewer();
  const hasOthers = viewer !== undefined && viewer.organizations.length > 1;
  return (
    <Empty
      title={`There is no such ${thing}${hasOthers ? ` in ${viewer.organization.name}` : ''}`}
      action={<ButtonLink href={href}>{link}</ButtonLink>}
    >
      {reason}
      {hasOthers && <p>If it is in another of your organizations, switch to that and open the link again.</p>}
    </Empty>
  );
}

/** `Loaded`, for one thing that may not be there. */
export function LoadedOne<Data>({
  query,
  children,
  ...missing
}: NoSuchProps & { query: Query<Data | null>; children(data: Data): ReactNode }): ReactNode {
  return <Loaded query={query}>{(data) => (data ? children(data) : <NoSuch {...missing} />)}</Loaded>;
}
