import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { FacilityView } from './facility-view';

export const metadata: Metadata = { title: 'Facility' };

export default function Page(): ReactNode {
  return <FacilityView />;
}
