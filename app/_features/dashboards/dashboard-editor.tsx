import { useMutation } from '@tanstack/react-query';
import { PencilIcon, PlusIcon, Trash2Icon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { ApiError } from '@/app/_api/graphql';
import { Button, IconButton } from '@/app/_ui/button';
import { PageHeader } from '@/app/_ui/header';
import { Notice } from '@/app/_ui/states';
import { useLeaveWarning } from '@/app/_ui/use-leave-warning';
import { MAX_TILES } from '@/model/dashboards/dashboard';
import { freePlace, settled } from '@/model/dashboards/grid';
import { Arranger, type DraftTile } from './arranger';
import { type TileContent, TileDialog } from './tile-dialog';
import type { Dashboard, Tile } from './tiles/documents';
import { TileCard } from './tiles/tile-card';
import { useViewing } from './tiles/viewing';
import { useUpdate } from './use-update';

const NUMBER_SIZE = { width: 3, height: 2 };
const USUAL_SIZE = { width: 6, height: 4 };

function keyed(tile: Tile): DraftTile {
  return { ...tile, key: String(Math.random()) };
}

/** It opens with the dialog for a first tile if there is none. */
export function DashboardEditor({
  dashboard,
  onClose,
}: {
  dashboard: Dashboard;
  onClose(): void;
}): ReactNode {
  const [before] = useState(() => ({ revision: dashboard.revision, tiles: dashboard.tiles.map(keyed) }));
  const [tiles, setTiles] = useState(before.tiles);
  const [opened, setOpened] = useState<DraftTile | 'new' | undefined>(tiles.length === 0 ? 'new' : undefined);
  const { range } = useViewing(dashboard);
  const update = useUpdate(dashboard.id);
  const saving = useMutation({
    mutationFn: (revision: number | null) =>
      update({ revision, tiles: tiles.map(({ key, ...tile }) => tile) }),
    onSuccess: onClose,
  });
  const { error } = saving;
  useLeaveWarning(JSON.stringify(tiles) !== JSON.stringify(before.tiles));

  function take(content: TileContent): void {
    const size = content.kind === 'NUMBER' ? NUMBER_SIZE : USUAL_SIZE;
    setTiles(
      opened === 'new'
        ? [...tiles, keyed({ ...content, ...freePlace(tiles, size) })]
        : tiles.map((tile) => (tile === opened ? { ...tile, ...content } : tile)),
    );
    setOpened(undefined);
  }
  return (
    <>
      <PageHeader title={dashboard.name} parent={{ title: 'Dashboards', href: '/dashboards' }}>
        <Button disabled={tiles.length >= MAX_TILES} onClick={() => setOpened('new')}>
          <PlusIcon size={14} /> Add tile
        </Button>
        <Button onClick={onClose}>Discard</Button>
        <Button look="primary" disabled={saving.isPending} onClick={() => saving.mutate(before.revision)}>
          Save
        </Button>
      </PageHeader>
      {error && (
        <Notice tone="bad">
          {error.message}{' '}
          {error instanceof ApiError && error.code === 'CONFLICT' && (
            <button type="button" className="font-medium underline" onClick={() => saving.mutate(null)}>
              Replace their tiles with mine
            </button>
          )}
        </Notice>
      )}
      <div className="flex-1 bg-sunken p-4 md:min-h-0 md:overflow-y-auto md:px-6">
        <Arranger tiles={tiles} onChange={setTiles}>
          {(tile, grip) => (
            <TileCard tile={tile} grip={grip} viewing={{ range, refreshSeconds: 0 }}>
              <IconButton label={`Edit ${tile.title}`} Icon={PencilIcon} onClick={() => setOpened(tile)} />
              <IconButton
                label={`Remove ${tile.title}`}
                Icon={Trash2Icon}
                onClick={() => setTiles(settled(tiles.filter((other) => other !== tile)))}
              />
            </TileCard>
          )}
        </Arranger>
      </div>
      {opened && (
        <TileDialog
          tile={opened === 'new' ? undefined : opened}
          range={range}
          onDone={take}
          onClose={() => setOpened(undefined)}
        />
      )}
    </>
  );
}
