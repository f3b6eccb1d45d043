'use client';

import { MaximizeIcon, XIcon } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { type ReactNode, useEffect } from 'react';
import { IconButton } from '@/app/_ui/button';
import { type Bounds, boundsOf, nameOfPeriod, PRESETS } from '@/app/_ui/charts/time-range';
import type { Dashboard } from './tiles/documents';
import { LoadedDashboard } from './tiles/loaded-dashboard';
import { Tiles } from './tiles/tile-card';
import { useViewing } from './tiles/viewing';

// Nobody stands at a wall to refresh it.
const REFRESH_UNLESS_SET_SECONDS = 60;

/** A browser drops the lock whenever the page is hidden, and offers none without HTTPS. */
function useScreenAwake(): void {
  useEffect(() => {
    let lock: Promise<WakeLockSentinel | undefined> | undefined;
    function hold(): void {
      if (!document.hidden) lock = navigator.wakeLock?.request('screen').catch(() => undefined);
    }
    hold();
    document.addEventListener('visibilitychange', hold);
    return () => {
      document.removeEventListener('visibilitychange', hold);
      void lock?.then((sentinel) => sentinel?.release());
    };
  }, []);
}

/** Sizes are in rem, so this makes all of the page grow with the screen. */
function useLargeType(): void {
  useEffect(() => {
    const { style } = document.documentElement;
    style.fontSize = 'max(1rem, min(1.2vw, 2.2vh))';
    return () => void style.removeProperty('font-size');
  }, []);
}

function Screen({ dashboard }: { dashboard: Dashboard }): ReactNode {
  const router = useRouter();
  const { range, refreshSeconds } = useViewing(dashboard);
  const { from, to } = boundsOf(range) as Bounds;
  function leave(): void {
    if (document.fullscreenElement) void document.exitFullscreen();
    router.push(`/dashboards/${dashboard.id}${location.search}`);
  }
  return (
    <>
      <header className="flex h-12 shrink-0 items-center gap-3 pr-2 pl-4">
        <h1 className="truncate font-semibold text-title">{dashboard.name}</h1>
        <p className="flex-1 truncate text-muted">{to ? nameOfPeriod(from, to) : PRESETS[range]?.name}</p>
        {document.fullscreenEnabled && (
          <IconButton
            label="Fill the screen"
            Icon={MaximizeIcon}
            onClick={() => document.documentElement.requestFullscreen()}
          />
        )}
        <IconButton label="Leave the wall view" Icon={XIcon} onClick={leave} />
      </header>
      <div className="min-h-0 flex-1 overflow-auto px-3 pb-3">
        <Tiles
          fills
          tiles={dashboard.tiles}
          viewing={{ range, refreshSeconds: refreshSeconds || REFRESH_UNLESS_SET_SECONDS }}
        />
      </div>
    </>
  );
}

export function Wall(): ReactNode {
  useScreenAwake();
  useLargeType();
  return (
    <main className="flex h-dvh flex-col bg-sunken">
      <LoadedDashboard>{(dashboard) => <Screen dashboard={dashboard} />}</LoadedDashboard>
    </main>
  );
}
