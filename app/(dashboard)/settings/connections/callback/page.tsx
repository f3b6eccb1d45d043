import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ConsentOutcome } from '@/app/_features/connections/consent-outcome';

export const metadata: Metadata = { title: 'Connect an account', referrer: 'no-referrer' };

export default function CallbackPage(): ReactNode {
  return <ConsentOutcome />;
}
