'use client';

import type { ReactNode } from 'react';
import { graphql, useRequest } from '@/app/_api/graphql';
import { Notice } from '@/app/_ui/states';
import { Tabs } from '@/app/_ui/tabs';
import { REFRESH_MS } from '../documents';

const TROUBLE = graphql('query DeviceTrouble { deviceObstacle deadLetters(first: 0) { totalCount } }');

export function DevicesNavigation(): ReactNode {
  const { data } = useRequest(['deadLetters', 'trouble'], TROUBLE, {}, { refetchInterval: REFRESH_MS });
  const tabs = [
    { title: 'Devices', href: '/devices' },
    { title: 'Sites', href: '/devices/sites' },
    { title: 'Definitions', href: '/devices/definitions' },
    { title: 'Dead letters', href: '/devices/dead-letters', count: data?.deadLetters.totalCount },
  ];
  return (
    <>
      <Tabs label="Devices" tabs={tabs} />
      {data?.deviceObstacle && <Notice tone="caution">{data.deviceObstacle}</Notice>}
    </>
  );
}
