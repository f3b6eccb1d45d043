import { type ReactNode, Suspense } from 'react';
import { AccessGate } from './access-gate';
import { QueueNotice } from './queue-notice';
import { Sidebar } from './sidebar';

export default function DashboardLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="flex min-h-dvh flex-col md:h-dvh md:flex-row">
      <Sidebar />
      <main className="flex min-w-0 flex-1 flex-col md:overflow-y-auto">
        <AccessGate notice={<QueueNotice />}>
          <Suspense>{children}</Suspense>
        </AccessGate>
      </main>
    </div>
  );
}
