import type { JSX } from "preact";
import { Chart } from "../../charts/Chart";
import { decimals, significant } from "../../charts/format";
import { stockColour } from "../../charts/quantities";
import { Term } from "../../components/Term";
import { useToolkit } from "../../hooks/useToolkit";
import type { Truth } from "../../state/types";
import { Fact } from "./claims";

const YEARS = 40;

export function Fishing({ annualCatch, truth: { r, k } }: { annualCatch: number; truth: Truth }): JSX.Element {
  const path = Array.from(useToolkit().fished(r, k, annualCatch, YEARS + 1));
  const left = path[YEARS]! / k;
  const gone = path.indexOf(0);
  const msy = (r * k) / 4;
  return (
    <>
      <Chart
        description={`A simulated stock under a catch of ${annualCatch} tonnes a year`}
        height={150}
        x={{ label: "Years of fishing", from: 0 }}
        y={{ label: "Tonnes of fish", from: 0, to: 1.15 * k }}
        layers={[
          { ruleY: k, label: "K" },
          { line: path.map((n, year) => [year, n]), colour: stockColour(0), width: 2 },
        ]}
      />
      <p class="finding" data-claim="live">
        With r = {decimals(r, 2)} and K = {significant(k)}, it can replace at most{" "}
        <Fact name="msy">{significant(msy, 2)}</Fact> tonnes a year.{" "}
        {gone > 0 ? (
          <>
            You have fished it out in year <Fact name="gone">{gone}</Fact>.
          </>
        ) : (
          <>
            After {YEARS} years its <Term of="depletion" /> is <Fact name="left">{decimals(left, 2)}</Fact>
            {annualCatch > msy ? ", and still falling." : "."}
          </>
        )}
      </p>
    </>
  );
}
