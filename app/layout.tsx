import { GeistMono } from 'geist/font/mono';
import { GeistSans } from 'geist/font/sans';
import type { Metadata } from 'next';
import { headers } from 'next/headers';
import type { ReactNode } from 'react';
import { ORGANIZATION_HEADER } from '@/model/named-organization';
import { OrganizationInAddress } from './_api/organization-in-address';
import { QueryProvider } from './_api/query-provider';
import './theme.css';

export const metadata: Metadata = { title: { default: 'Millrace', template: '%s · Millrace' } };

// Scripts run only with the nonce of their response, so no page can be made ahead of time.
export const dynamic = 'force-dynamic';

export default async function RootLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const organizationId = (await headers()).get(ORGANIZATION_HEADER);
  return (
    <html
      lang="en"
      data-organization={organizationId}
      className={`${GeistSans.variable} ${GeistMono.variable}`}
    >
      <body className="bg-surface font-sans text-body text-ink antialiased">
        <QueryProvider>
          <OrganizationInAddress />
          {children}
        </QueryProvider>
      </body>
    </html>
  );
}
