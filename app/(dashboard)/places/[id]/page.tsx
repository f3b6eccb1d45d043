import type { Metadata } from 'next';

export { FacilityView as default } from '@/app/_features/places/facility/facility-view';

export const metadata: Metadata = { title: 'Facility' };
