import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { Home } from '@/app/_features/home/home';

export const metadata: Metadata = { title: 'Home' };

export default function Page(): ReactNode {
  return <Home />;
}
