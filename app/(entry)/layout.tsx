import { type ReactNode, Suspense } from 'react';
import { Mark } from '../_ui/brand';

export default function EntryLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <main className="grid min-h-dvh place-items-center bg-sunken p-4">
      <div className="flex w-full max-w-sm flex-col gap-4 rounded-lg border bg-surface p-6 shadow-xs">
        <Mark size={28} />
        <Suspense>{children}</Suspense>
      </div>
    </main>
  );
}
