import type { ReactNode } from 'react';
import { useViewer } from '../_api/use-viewer';
import { Empty } from './states';

interface NoSuchProps {
  /** Such as "run". */
  thing: string;
  action: ReactNode;
  /** Why it may be gone. */
  children?: ReactNode;
}

/** A link from a colleague or a mail may name no organization, and then opens in the one that was chosen last. */
export function NoSuch({ thing, action, children = 'It may have been deleted.' }: NoSuchProps): ReactNode {
  const { viewer } = useViewer();
  const hasOthers = viewer !== undefined && viewer.organizations.length > 1;
  return (
    <Empty
      title={`There is no such ${thing}${hasOthers ? ` in ${viewer.organization.name}` : ''}`}
      action={action}
    >
      {children}
      {hasOthers && <p>If it is in another of your organizations, switch to that and open the link again.</p>}
    </Empty>
  );
}
