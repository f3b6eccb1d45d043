import { MaximizeIcon, MinusIcon, PlusIcon } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import { IconButton } from '@/app/_ui/button';
import { distance, type Point } from '@/lib/geometry';
import type { PictureFrame } from '@/model/places/floor-picture';
import { PlanGrid } from './plan-grid';
import { PlanContext, type PlanReader, type PlanZone, ReaderMark, ZoneShape } from './plan-marks';
import { fitted, panned, pointAt, type Size, type View, zoomed } from './plan-view';

export interface PlanPicture extends PictureFrame {
  url: string;
}

interface Props {
  label: string;
  /** Those of one floor. */
  zones: readonly PlanZone[];
  readers: readonly PlanReader[];
  picture?: PlanPicture | null | undefined;
  /** More that the first view, and "Show all", must take in. */
  alsoShow?: readonly Point[];
  /** A click or a tap that did not pan. */
  onPick?(point: Point, metresPerPixel: number): void;

  /** It must give the plan a height. */
  className: string;
  /** SVG in metres, with y upwards, drawn on top. `AtPoint` draws in pixels. */
  children?: ReactNode;
}

const ZOOM_STEP = 1.5;
const MIN_PAN_PIXELS = 4;
const KEYS: Record<string, (view: View) => View> = {
  ArrowLeft: (view) => panned(view, 48, 0),
  ArrowRight: (view) => panned(view, -48, 0),
  ArrowUp: (view) => panned(view, 0, 48),
  ArrowDown: (view) => panned(view, 0, -48),
  '+': (view) => zoomed(view, 1 / ZOOM_STEP),
  '=': (view) => zoomed(view, 1 / ZOOM_STEP),
  '-': (view) => zoomed(view, ZOOM_STEP),
};

function Picture({ url, x, y, width, height }: PlanPicture): ReactNode {
  return (
    <image
      href={url}
      x={x}
      y={-y - height}
      width={width}
      height={height}
      transform="scale(1 -1)"
      opacity={0.55}
    />
  );
}

/** One floor from above, to pan and zoom. It frames what it first shows, so give each floor a `key`. */
export function FloorPlan(props: Props): ReactNode {
  const { label, zones, readers, picture, alsoShow = [], onPick, className, children } = props;
  const frame = useRef<HTMLDivElement>(null);
  const drag = useRef<{ from: Point; view: View; hasPanned: boolean }>(null);
  const [size, setSize] = useState<Size>();
  const [view, setView] = useState<View>();

  function showAll(within: Size): View {
    const corners = picture ? [picture, { x: picture.x + picture.width, y: picture.y + picture.height }] : [];
    return fitted([...zones.flatMap(({ points }) => points), ...readers, ...corners, ...alsoShow], within);
  }

  function pointOf({ clientX, clientY }: { clientX: number; clientY: number }): Point {
    const { left = 0, top = 0 } = frame.current?.getBoundingClientRect() ?? {};
    return view && size ? pointAt(view, size, { x: clientX - left, y: clientY - top }) : { x: 0, y: 0 };
  }

  function onKeyDown(event: KeyboardEvent): void {
    const change = KEYS[event.key];
    if (!change || !view || event.target !== event.currentTarget || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    setView(change(view));
  }

  const onResize = useEffectEvent(({ clientWidth: width, clientHeight: height }: HTMLElement) => {
    if (width === 0) return;
    setSize({ width, height });
    setView((shown) => shown ?? showAll({ width, height }));
  });
  const onWheel = useEffectEvent((event: WheelEvent) => {
    event.preventDefault();
    const about = pointOf(event);
    setView((shown) => shown && zoomed(shown, Math.exp(event.deltaY / (event.ctrlKey ? 100 : 500)), about));
  });
  useEffect(() => {
    const element = frame.current as HTMLElement;
    const leaving = new AbortController();
    const observer = new ResizeObserver(() => onResize(element));
    observer.observe(element);
    // React's own wheel listener is passive, so the page would scroll as well.
    element.addEventListener('wheel', (event) => onWheel(event), { passive: false, signal: leaving.signal });
    return () => {
      observer.disconnect();
      leaving.abort();
    };
  }, []);

  return (
    <div ref={frame} className={`relative overflow-hidden bg-sunken ${className}`}>
      {view && size && (
        <>
          <svg
            role="application"
            aria-label={label}
            // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys pan it, and + and - zoom it.
            tabIndex={0}
            {...size}
            className="absolute inset-0 touch-none select-none not-focus-visible:outline-none -outline-offset-2"
            onKeyDown={onKeyDown}
            onPointerDown={({ currentTarget, pointerId, button, isPrimary, clientX: x, clientY: y }) => {
              if (button !== 0 || !isPrimary) return;
              currentTarget.setPointerCapture(pointerId);
              drag.current = { from: { x, y }, view, hasPanned: false };
            }}
            onPointerMove={(event) => {
              const { current } = drag;
              if (!current || !event.isPrimary) return;
              const to = { x: event.clientX, y: event.clientY };
              current.hasPanned ||= distance(current.from, to) > MIN_PAN_PIXELS;
              if (current.hasPanned)
                setView(panned(current.view, to.x - current.from.x, to.y - current.from.y));
            }}
            onPointerUp={(event) => {
              if (drag.current?.hasPanned === false) onPick?.(pointOf(event), view.metresPerPixel);
              drag.current = null;
            }}
            onPointerCancel={() => {
              drag.current = null;
            }}
          >
            <PlanContext value={{ metresPerPixel: view.metresPerPixel, pointOf }}>
              <g
                transform={`translate(${size.width / 2} ${size.height / 2}) scale(${1 / view.metresPerPixel} ${-1 / view.metresPerPixel}) translate(${-view.centre.x} ${-view.centre.y})`}
              >
                {picture && <Picture {...picture} />}
                <PlanGrid view={view} size={size} />
                {zones.map((zone, at) => (
                  <ZoneShape key={at} {...zone} />
                ))}
                {readers.map((reader) => (
                  <ReaderMark key={reader.name} {...reader} />
                ))}
                {children}
              </g>
            </PlanContext>
          </svg>
          <div className="absolute top-2 right-2 flex rounded-md border bg-surface">
            <IconButton
              label="Zoom in"
              Icon={PlusIcon}
              onClick={() => setView(zoomed(view, 1 / ZOOM_STEP))}
            />
            <IconButton label="Zoom out" Icon={MinusIcon} onClick={() => setView(zoomed(view, ZOOM_STEP))} />
            <IconButton label="Show all" Icon={MaximizeIcon} onClick={() => setView(showAll(size))} />
          </div>
        </>
      )}
    </div>
  );
}
