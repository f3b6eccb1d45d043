import type { Metadata } from 'next';

export { RetentionSettings as default } from '@/app/_features/retention/retention-settings';

export const metadata: Metadata = { title: 'Retention' };
