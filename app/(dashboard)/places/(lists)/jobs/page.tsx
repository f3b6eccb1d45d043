import type { Metadata } from 'next';

export { JobList as default } from '@/app/_features/places/jobs/job-list';

export const metadata: Metadata = { title: 'Jobs' };
