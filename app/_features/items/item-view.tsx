'use client';

import { useParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { graphql, useRequest } from '@/app/_api/graphql';
import { Facts } from '@/app/_ui/facts';
import { PageHeader } from '@/app/_ui/header';
import { Empty, Loaded } from '@/app/_ui/states';
import { Time } from '@/app/_ui/time';
import { positionInWords, REFRESH_MS, whereInWords, zoneInWords } from './parts';
import { TransitionsTable } from './transitions-table';

const ITEM = graphql(
  'query Item($epc: String!) { item(epc: $epc) { epc tagId gtin zone facility floor x y enteredAt lastSeenAt } }',
);

export function ItemView(): ReactNode {
  const { epc } = useParams<{ epc: string }>();
  const query = useRequest(['item', epc], ITEM, { epc }, { refetchInterval: REFRESH_MS });
  return (
    <>
      <PageHeader title={query.data?.item?.epc ?? epc} parent={{ title: 'Items', href: '/items' }} />
      <Loaded query={query}>
        {({ item }) =>
          item ? (
            <>
              <div className="border-b px-4 py-4 md:px-6">
                <Facts
                  facts={{
                    Zone: zoneInWords(item.zone),
                    Since: <Time at={item.enteredAt} />,
                    Where: whereInWords(item.facility, item.floor, positionInWords(item.x, item.y)),
                    Reported: <Time at={item.lastSeenAt} />,
                    GTIN: item.gtin,
                    TID: item.tagId,
                  }}
                />
              </div>
              <TransitionsTable filter={{ epc: item.epc }} />
            </>
          ) : (
            <Empty title="No job has seen this tag">It appears here when one does.</Empty>
          )
        }
      </Loaded>
    </>
  );
}
