import type { JSX } from "preact";
import { catchChart, indexChart } from "../../charts/plots";
import { stockColour } from "../../charts/quantities";
import type { Stock } from "../../state/types";
import { Figure } from "../Figure";

/** The catch, and the indices on one axis. `place` is the stock's among those in the fit, or -1. */
export function StockPlots({ stock, unit, place }: { stock: Stock; unit: string; place: number }): JSX.Element {
  return (
    <div class="figures-grid">
      <Figure title={`Catch: ${stock.name}`} {...catchChart(stock, unit, place < 0 ? "muted" : stockColour(place))} />
      {stock.indices.length > 0 && <Figure title={`Indices: ${stock.name}`} {...indexChart(stock)} />}
    </div>
  );
}
