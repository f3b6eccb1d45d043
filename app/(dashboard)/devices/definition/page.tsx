import type { Metadata } from 'next';

export { DefinitionView as default } from '@/app/_features/devices/definition/definition-view';

export const metadata: Metadata = { title: 'Device definition' };
