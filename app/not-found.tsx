import type { ReactNode } from 'react';
import { ButtonLink } from './_ui/button';
import { Empty } from './_ui/states';

export default function NotFound(): ReactNode {
  return (
    <main className="grid min-h-dvh place-items-center">
      <Empty
        title="There is no page at this address"
        action={<ButtonLink href="/processes">Go to processes</ButtonLink>}
      />
    </main>
  );
}
