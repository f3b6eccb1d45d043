import type { Metadata } from 'next';

export { DeviceView as default } from '@/app/_features/devices/device/device-view';

export const metadata: Metadata = { title: 'Device' };
