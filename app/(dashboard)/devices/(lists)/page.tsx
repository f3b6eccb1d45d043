import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { DeviceList } from '@/app/_features/devices/lists/device-list';

export const metadata: Metadata = { title: 'Devices' };

export default function Page(): ReactNode {
  return <DeviceList />;
}
