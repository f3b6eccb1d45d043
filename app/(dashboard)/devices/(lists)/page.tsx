import type { Metadata } from 'next';

export { DeviceList as default } from '@/app/_features/devices/lists/device-list';

export const metadata: Metadata = { title: 'Devices' };
