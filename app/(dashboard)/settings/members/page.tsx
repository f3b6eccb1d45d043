import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { Members } from './members';

export const metadata: Metadata = { title: 'Members' };

export default function Page(): ReactNode {
  return <Members />;
}
