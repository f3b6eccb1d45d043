'use client';

import { useQuery } from '@tanstack/react-query';
import { useParams } from 'next/navigation';
import { type ReactNode, useEffect, useState } from 'react';
import { useViewer } from '@/app/_api/use-viewer';
import { LoadedOne } from '@/app/_ui/no-such';
import { Loading } from '@/app/_ui/states';
import type { Draft } from './draft/autosave';
import { openSession, readDraft, type Session } from './draft/session';
import { Editor } from './editor';

function Found({ id, draft }: { id: string; draft: Draft }): ReactNode {
  const { viewer, can } = useViewer();
  const isReadOnly = viewer && !can('process:write');
  const [session, setSession] = useState<Session>();
  useEffect(() => {
    if (isReadOnly === undefined) return undefined;
    const opened = openSession(id, draft, isReadOnly);
    setSession(opened);
    return opened.close;
  }, [id, draft, isReadOnly]);
  return session ? <Editor session={session} /> : <Loading />;
}

export function EditorView(): ReactNode {
  const { id } = useParams<{ id: string }>();
  // Read once for each visit: from then on the editor holds the draft.
  const query = useQuery({
    queryKey: ['draft', id],
    queryFn: () => readDraft(id),
    staleTime: 'static',
    gcTime: 0,
  });
  return (
    <LoadedOne query={query} thing="process" href="/processes" link="See all processes">
      {(draft) => <Found key={id} id={id} draft={draft} />}
    </LoadedOne>
  );
}
