import type { Metadata } from 'next';

export { Home as default } from '@/app/_features/home/home';

export const metadata: Metadata = { title: 'Home' };
