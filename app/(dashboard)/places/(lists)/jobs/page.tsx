import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { JobList } from '@/app/_features/places/jobs/job-list';

export const metadata: Metadata = { title: 'Jobs' };

export default function Page(): ReactNode {
  return <JobList />;
}
