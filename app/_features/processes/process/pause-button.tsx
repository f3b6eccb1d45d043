import type { ReactNode } from 'react';
import { graphql, request, useRefresh } from '@/app/_api/graphql';
import { ConfirmButton } from '@/app/_ui/confirm-button';

const PAUSE = graphql('mutation PauseProcess($id: ID!) { process: pauseProcess(id: $id) { id } }');
const RESUME = graphql('mutation ResumeProcess($id: ID!) { process: resumeProcess(id: $id) { id } }');

export function PauseButton({ id, paused }: { id: string; paused: boolean }): ReactNode {
  const refresh = useRefresh('process', id);
  const toggle = (): Promise<void> => request(paused ? RESUME : PAUSE, { id }).then(refresh);
  const label = paused ? 'Resume' : 'Pause';
  return (
    <ConfirmButton key={label} label={label} question={`${label} this process?`} action={toggle}>
      {paused
        ? 'The runs that have queued meanwhile start, oldest first.'
        : 'New runs are accepted and stay queued until you resume it, and a schedule lets its times go by. Runs that have begun go on.'}
    </ConfirmButton>
  );
}
