import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

export interface Size {
  width: number;
  height: number;
}

/** Charts learn their size one a frame, so that drawing many never makes one long task. */
const waiting: (() => void)[] = [];

function release(): void {
  // With many waiting, most are out of sight and cost little.
  for (const resize of waiting.splice(0, Math.ceil(waiting.length / 12))) resize();
  if (waiting.length > 0) requestAnimationFrame(() => setTimeout(release));
}

/** The size that the style sheet gives an element; zero until it is known. */
export function useSize(): [RefObject<HTMLDivElement | null>, Size] {
  const ref = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      const { width = 0, height = 0 } = entry?.contentRect ?? {};
      if (width > 0 && waiting.push(() => setSize({ width, height })) === 1) setTimeout(release);
    });
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, []);
  return [ref, size];
}
