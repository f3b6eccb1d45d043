'use client';

import type { ReactNode } from 'react';
import { graphql, useRequest } from '@/app/_api/graphql';
import { Notice } from '@/app/_ui/states';

const QUEUE_REASON = graphql('query QueueReason { queueReason }');
const REFRESH_MS = 5_000;

export function QueueNotice(): ReactNode {
  const { data } = useRequest(['queueReason'], QUEUE_REASON, {}, { refetchInterval: REFRESH_MS });
  if (!data?.queueReason) return null;
  return (
    <Notice tone="caution">
      <strong className="font-medium">Durable runs are queueing.</strong> {data.queueReason} They are stored,
      and will go on by themselves.
    </Notice>
  );
}
