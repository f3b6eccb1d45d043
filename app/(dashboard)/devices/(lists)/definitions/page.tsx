import type { Metadata } from 'next';

export { DefinitionList as default } from '@/app/_features/devices/lists/definition-list';

export const metadata: Metadata = { title: 'Device definitions' };
