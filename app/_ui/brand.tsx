import Image from 'next/image';
import type { ReactNode } from 'react';

export function Mark({ size }: { size: number }): ReactNode {
  return <Image src="/icon.svg" alt="Millrace" width={size} height={size} className="shrink-0" />;
}
