import type { CSSProperties, ReactNode } from 'react';
import { type Box, COLUMNS } from '@/model/dashboards/grid';

export const ROW_PIXELS = 60;
export const GAP_PIXELS = 12;

// Fewer rows than these are not stretched over a whole screen.
const MIN_ROWS_ON_A_WALL = 4;

/** On a narrow screen the tiles stand in one column. With `rowsToFit`, that many rows fill its parent's height. */
export function Grid({ rowsToFit, children }: { rowsToFit?: number; children: ReactNode }): ReactNode {
  const rows = rowsToFit && `repeat(${Math.max(rowsToFit, MIN_ROWS_ON_A_WALL)}, minmax(2.5rem, 1fr))`;
  return (
    <div
      style={{ gap: GAP_PIXELS, gridAutoRows: ROW_PIXELS, '--rows': rows } as CSSProperties}
      className={`grid grid-cols-1 md:grid-cols-12 ${rows ? 'md:h-full md:grid-rows-(--rows)' : ''}`}
    >
      {children}
    </div>
  );
}

interface CellProps {
  box: Box;
  isRaised?: boolean;
  children: ReactNode;
}

export function Cell({ box: { x, y, width, height }, isRaised, children }: CellProps): ReactNode {
  const place = { order: y * COLUMNS + x, '--x': x + 1, '--y': y + 1, '--width': width, '--height': height };
  return (
    <div
      style={place as CSSProperties}
      className={`relative min-h-0 min-w-0 rounded-lg [grid-row-end:span_var(--height)] md:[grid-column:var(--x)/span_var(--width)] md:[grid-row-start:var(--y)] ${isRaised ? 'shadow-lg outline-2 outline-accent' : ''}`}
    >
      {children}
    </div>
  );
}
