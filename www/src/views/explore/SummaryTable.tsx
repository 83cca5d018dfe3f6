import type { JSX } from "preact";
import { decimals, significant, medianOf } from "../../charts/format";
import { QUANTITIES, SHAPE } from "../../charts/quantities";
import { Table } from "../../components/Table";
import type { Comparison } from "../../engine/comparison";
import type { Result } from "../../engine/protocol";
import { type Fit, isTrusted } from "../../engine/state";
import type { Summary } from "../../state/types";

const COLUMNS = [
  "Stock",
  "Quantity",
  "2.5%",
  "25%",
  "Median",
  "75%",
  "97.5%",
  "MC error of median",
  "R-hat",
  "ESS",
  "Tail ESS",
];

function cells(summary: Summary): string[] {
  return [
    summary.stock,
    summary.quantity,
    ...summary.quantiles.map((value) => significant(value)),
    significant(medianOf(summary.quantileMcse), 2),
    decimals(summary.rhat, 3),
    ...[summary.ess, summary.tailEss].map((ess) => significant(Math.floor(ess), 6)),
  ];
}

export function SummaryTable({
  fit,
  comparison,
  unit,
}: {
  fit: Fit;
  comparison: Comparison | null;
  unit: string;
}): JSX.Element {
  const table = (title: string, result: Result, trusted: boolean): JSX.Element => (
    <Table
      caption={`${title} (${result.settings.model}; K in ${unit || "the unit of the catch"})${trusted ? "" : ": not reliable"}`}
      columns={COLUMNS}
      words={2}
      rows={result.snapshot.stocks.flatMap((stock) =>
        [...QUANTITIES, SHAPE].flatMap(({ key }) => (stock[key] ? [cells(stock[key].summary)] : [])),
      )}
    />
  );
  return (
    <>
      {fit.result && table("Posteriors", fit.result, isTrusted(fit))}
      {comparison && table(`Compared with: ${comparison.label}`, comparison.result, comparison.trusted)}
    </>
  );
}
