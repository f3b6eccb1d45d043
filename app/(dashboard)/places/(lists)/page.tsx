import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { FacilityList } from '@/app/_features/places/facility/facility-list';

export const metadata: Metadata = { title: 'Facilities' };

export default function Page(): ReactNode {
  return <FacilityList />;
}
