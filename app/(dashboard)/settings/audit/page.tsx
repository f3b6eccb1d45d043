import type { Metadata } from 'next';

export { AuditLog as default } from '@/app/_features/settings/audit-log';

export const metadata: Metadata = { title: 'Audit log' };
