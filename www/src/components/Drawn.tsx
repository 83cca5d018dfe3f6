/** Figures that the toolkit makes of results which the page has gathered. The command line prints the same ones. */
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { useStable } from "../charts/memo";
import type { Fitted } from "../hooks/useStudy";
import { useToolkit } from "../hooks/useToolkit";
import type { Block, Drawing } from "../state/types";
import { DrawnBlock } from "./Blocks";
import type { Subject } from "./usePicked";

export function labelled(fits: Fitted[]): [string, Fitted["results"]][] {
  return fits.map(({ label, results }) => [label, results]);
}

/** Results are large, so they go to the toolkit only when they change. */
export function useDrawn(of: Drawing, stock: string, place: number, unit: string): Block[] {
  const [toolkit, drawing] = [useToolkit(), useStable(of)];
  return useMemo(() => toolkit.drawn(drawing, stock, place, unit), [toolkit, drawing, stock, place, unit]);
}

export function Drawn({ of, subject, stale }: { of: Drawing; subject: Subject; stale: boolean }): JSX.Element {
  const blocks = useDrawn(of, subject.stock.name, subject.place, subject.unit);
  return (
    <>
      {blocks.map((block, at) => (
        <DrawnBlock key={at} {...{ block, stale }} />
      ))}
    </>
  );
}
