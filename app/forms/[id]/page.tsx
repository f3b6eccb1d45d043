import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { FormView } from '@/app/_features/forms/form-view';

export const metadata: Metadata = { title: 'Form', robots: { index: false } };

export default function Page(): ReactNode {
  return (
    <main className="min-h-dvh bg-sunken p-4 md:py-12">
      <div className="mx-auto max-w-lg rounded-lg border bg-surface p-6 shadow-xs">
        <FormView />
      </div>
    </main>
  );
}
