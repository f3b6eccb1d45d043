import type { Metadata } from 'next';

export { ConsentOutcome as default } from '@/app/_features/connections/consent-outcome';

export const metadata: Metadata = { title: 'Connect an account', referrer: 'no-referrer' };
