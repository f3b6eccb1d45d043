import Link from 'next/link';
import type { ComponentProps, ReactNode } from 'react';

export function TextLink(props: ComponentProps<typeof Link>): ReactNode {
  return <Link {...props} className="text-accent hover:underline" />;
}
