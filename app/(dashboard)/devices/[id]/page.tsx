import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { DeviceView } from '@/app/_features/devices/device/device-view';

export const metadata: Metadata = { title: 'Device' };

export default function Page(): ReactNode {
  return <DeviceView />;
}
