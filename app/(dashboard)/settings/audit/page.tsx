import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { AuditLog } from '@/app/_features/settings/audit-log';

export const metadata: Metadata = { title: 'Audit log' };

export default function Page(): ReactNode {
  return <AuditLog />;
}
