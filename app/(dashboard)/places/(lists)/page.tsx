import type { Metadata } from 'next';

export { FacilityList as default } from '@/app/_features/places/facility/facility-list';

export const metadata: Metadata = { title: 'Facilities' };
