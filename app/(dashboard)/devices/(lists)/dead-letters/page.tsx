import type { Metadata } from 'next';

export { DeadLetterList as default } from '@/app/_features/devices/lists/dead-letter-list';

export const metadata: Metadata = { title: 'Dead letters' };
