import { type ReactNode, Suspense } from 'react';
import { AccessGate } from '../_features/shell/access-gate';
import { QueueNotice } from '../_features/shell/queue-notice';
import { Sidebar } from '../_features/shell/sidebar';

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
