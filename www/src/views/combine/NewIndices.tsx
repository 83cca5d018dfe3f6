import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { Differences, isSettled } from "../../components/import/Differences";
import { ImportReview } from "../../components/import/ImportReview";
import { SeriesPlots } from "../../components/import/SeriesPlots";
import { StockChoice } from "../../components/import/StockChoice";
import type { Importer } from "../../engine/importer";
import { useSession } from "../../hooks/session";
import { useStore } from "../../hooks/useStore";
import { useToolkit } from "../../hooks/useToolkit";
import { type Renaming, renamedCombining, renamingOf } from "../../state/references";
import type { Combining, Problem } from "../../state/types";
import { compare } from "../../state/update";
import { indicesOf } from "./indices";

/** The settings stay where these are the same indices, edited or corrected. */
export function NewIndices({ importer }: { importer: Importer }): JSX.Element {
  const [{ workspace }, toolkit] = [useSession(), useToolkit()];
  const [{ review, choices }, { project }] = [useStore(importer), useStore(workspace)];
  const base = importer.edited?.project ?? project;
  const { combiningSource: source, combining } = base;
  const isOfLink = source.kind === "withheld";
  const kept = useMemo(() => {
    if (!review?.stocks.length || source.kind === "assessment") return null;
    const data = indicesOf(toolkit, source);
    const first = source.kind === "withheld" ? source.outlines[0] : data[0];
    const rename = (renaming: Renaming): Combining => renamedCombining(combining, renaming, first?.name ?? "Stock");
    const comparison = compare([source, data], review.stocks, choices.answers ?? {}, rename);
    const isSame = !!importer.edited || source.kind === "withheld" || comparison.matches.some(({ to }) => to !== null);
    return isSame ? { comparison, combining: rename(renamingOf(comparison.matches)) } : null;
  }, [toolkit, importer, source, combining, review, choices.answers]);
  const items = review?.stocks ?? [];
  function accept(firstFile: string): Problem | null {
    const title = kept && "title" in source ? source.title : firstFile;
    const combiningSource = { kind: "own" as const, title, unit: "", items };
    return kept
      ? workspace.edit({ combiningSource, combining: kept.combining })
      : workspace.replace("combiningSource", { combiningSource, combining: workspace.catalogue.opening.combining });
  }
  return (
    <ImportReview
      importer={importer}
      onAccept={accept}
      isSettled={!kept || isSettled(kept.comparison)}
      work={kept && <Differences {...{ importer, isOfLink }} comparison={kept.comparison} />}
    >
      {items.length > 0 && <StockChoice stocks={items} plots={(stock) => <SeriesPlots stock={stock} />} />}
    </ImportReview>
  );
}
