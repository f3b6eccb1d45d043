'use client';

import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { ApiError } from './graphql';
import { PageMemoryContext } from './page-memory';

function retry(failures: number, error: Error): boolean {
  return failures < 2 && error instanceof ApiError && error.code === 'UNAVAILABLE';
}

export function QueryProvider({ children }: { children: ReactNode }): ReactNode {
  // A plant's network often has no way to the internet, which browsers may report as being offline.
  const [client] = useState(
    () =>
      new QueryClient({
        defaultOptions: { queries: { retry, networkMode: 'always' }, mutations: { networkMode: 'always' } },
      }),
  );
  const [memory] = useState(() => new Map<string, string>());
  return (
    <QueryClientProvider client={client}>
      <PageMemoryContext value={memory}>{children}</PageMemoryContext>
    </QueryClientProvider>
  );
}
