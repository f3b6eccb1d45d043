import { GripVerticalIcon, MoveDiagonal2Icon } from 'lucide-react';
import { type KeyboardEvent, type PointerEvent, type ReactNode, useId, useRef, useState } from 'react';
import { COLUMNS, moved, nudged, resized } from '@/model/dashboards/grid';
import type { Tile } from './tiles/documents';
import { Cell, GAP_PIXELS, Grid, ROW_PIXELS } from './tiles/grid';

/** The key tells a tile from its twin while they are arranged. */
export type DraftTile = Tile & { key: string };

type Change = typeof moved;

const ARROWS: Record<string, [right: number, down: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

interface Drag {
  tile: DraftTile;
  /** As they were when it began, so that tiles which were pushed aside come back. */
  tiles: DraftTile[];
  x: number;
  y: number;
}

interface Props {
  tiles: DraftTile[];
  onChange(tiles: DraftTile[]): void;
  children(tile: DraftTile, grip: ReactNode): ReactNode;
}

function inWords({ title, x, y, width, height }: Tile): string {
  return `${title}: column ${x + 1}, row ${y + 1}, ${width} wide, ${height} high.`;
}

/** A grid whose tiles are moved and resized by their handles, with a pointer or the arrow keys. */
export function Arranger({ tiles, onChange, children }: Props): ReactNode {
  const area = useRef<HTMLDivElement>(null);
  const hintId = useId();
  const [drag, setDrag] = useState<Drag>();
  const [lastKey, setLastKey] = useState<string>();
  const last = tiles.find(({ key }) => key === lastKey);

  /** Within the grid, which may scroll during a drag. */
  function positionOf({ clientX, clientY }: PointerEvent): { x: number; y: number } {
    const { left, top, width } = (area.current as HTMLDivElement).getBoundingClientRect();
    return {
      x: ((clientX - left) * COLUMNS) / (width + GAP_PIXELS),
      y: (clientY - top) / (ROW_PIXELS + GAP_PIXELS),
    };
  }

  function handle(tile: DraftTile, byPointer: Change, byKey: Change) {
    return {
      'aria-describedby': hintId,
      onPointerDown(event: PointerEvent) {
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        setDrag({ tile, tiles, ...positionOf(event) });
      },
      onPointerMove(event: PointerEvent) {
        if (!drag) return;
        const { x, y } = positionOf(event);
        onChange(byPointer(drag.tiles, drag.tile, Math.round(x - drag.x), Math.round(y - drag.y)));
      },
      onLostPointerCapture: () => setDrag(undefined),
      onKeyDown(event: KeyboardEvent) {
        if (event.key === 'Escape' && drag) {
          onChange(drag.tiles);
          setDrag(undefined);
        }
        const step = ARROWS[event.key];
        if (!step) return;
        event.preventDefault();
        onChange((event.shiftKey ? resized : byKey)(tiles, tile, ...step));
        setLastKey(tile.key);
        const { currentTarget } = event;
        requestAnimationFrame(() => currentTarget.scrollIntoView({ block: 'nearest' }));
      },
    };
  }

  return (
    <>
      <p id={hintId} className="mb-3 text-muted text-small">
        Drag a tile by its grip, and its corner to resize it. On a grip, the arrow keys move it, and with
        Shift resize it.
      </p>
      <div ref={area} className="pb-40">
        <Grid>
          {tiles.map((tile) => (
            <Cell key={tile.key} box={tile} isRaised={drag?.tile.key === tile.key}>
              {children(
                tile,
                <button
                  type="button"
                  aria-label={`Move ${tile.title}`}
                  {...handle(tile, moved, nudged)}
                  className="-ml-2 grid size-8 shrink-0 cursor-grab! touch-none place-items-center rounded-md text-muted hover:bg-hover"
                >
                  <GripVerticalIcon size={15} />
                </button>,
              )}
              <button
                type="button"
                aria-label={`Resize ${tile.title}`}
                {...handle(tile, resized, resized)}
                className="absolute right-0 bottom-0 grid size-6 cursor-nwse-resize! touch-none place-items-center rounded-md text-muted hover:bg-hover"
              >
                <MoveDiagonal2Icon size={12} />
              </button>
            </Cell>
          ))}
        </Grid>
      </div>
      <p aria-live="polite" className="sr-only">
        {last && inWords(last)}
      </p>
    </>
  );
}
