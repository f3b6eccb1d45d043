import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { FacilityView } from '@/app/_features/places/facility/facility-view';

export const metadata: Metadata = { title: 'Facility' };

export default function Page(): ReactNode {
  return <FacilityView />;
}
