import { useReactFlow, useViewportStore } from '@xyflow/react';
import { useEffect, useRef } from 'react';

/** Keeps in view what was in the middle when the canvas changes its width, as when a phone is turned. */
export function KeepCentred(): null {
  const flow = useReactFlow();
  const width = useViewportStore((state) => state.width);
  const before = useRef(width);
  useEffect(() => {
    const growth = before.current && width ? width - before.current : 0;
    before.current = width;
    if (growth === 0) return;
    const viewport = flow.getViewport();
    void flow.setViewport({ ...viewport, x: viewport.x + growth / 2 });
  }, [flow, width]);
  return null;
}
