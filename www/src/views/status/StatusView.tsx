import type { JSX } from "preact";
import { medianWithInterval } from "../../charts/cells";
import { percent } from "../../charts/format";
import { type Point, fan } from "../../charts/layers";
import { YEAR, inUnit, kobe } from "../../charts/plots";
import { stockColour } from "../../charts/quantities";
import type { Acceptance, StockStatus, YearStatus } from "../../state/types";
import { Doubts, UnlessFailed, Withheld } from "../checks/Findings";
import { fails, useAcceptanceOf } from "../../hooks/useAcceptance";
import { Figure, TableFigure } from "../../components/Figure";
import { Section, Waiting } from "../../components/Section";
import { Term } from "../../components/Term";
import { useExamined } from "../../hooks/useTasks";
import { type Subject, of, usePicked } from "../../components/usePicked";

export function StatusView(): JSX.Element {
  const [subject, { outcome, stale, problem }] = [usePicked(), useExamined<StockStatus[]>({ kind: "status" })];
  const acceptance = useAcceptanceOf(stale);
  const status = outcome?.find(({ stock }) => stock === subject.stock.name);
  if (!outcome || !status) return <Waiting problem={problem} />;
  const own = acceptance.find(({ stock }) => stock === status.stock);
  return (
    <>
      <Section title="Stock status">
        <StatusSummary all={outcome} unit={subject.unit} {...{ acceptance, stale }} />
      </Section>
      {subject.picker}
      <UnlessFailed of={own}>
        {own && fails(own) && <ReferencePoints all={[status]} unit={subject.unit} stale={stale} failed />}
        <StatusFigures {...{ status, subject, stale }} />
      </UnlessFailed>
    </>
  );
}

interface SummaryProps {
  all: StockStatus[];
  unit: string;
  stale: boolean;
}

export function StatusSummary({ acceptance, ...props }: SummaryProps & { acceptance: Acceptance[] }): JSX.Element {
  const checked = props.all.map((status) => ({ status, own: acceptance.find(({ stock }) => stock === status.stock) }));
  const sound = checked.filter(({ own }) => !own || !fails(own)).map(({ status }) => status);
  return (
    <>
      <ul class={`sentences ${props.stale ? "stale" : ""}`}>
        {checked.map(({ status, own }, place) => (
          <li key={status.stock} style={{ borderColor: `var(--${stockColour(place)})` }}>
            {own && fails(own) ? (
              <Withheld of={own} what="status" />
            ) : (
              <>
                {status.sentence} <Doubts of={own} />
              </>
            )}
          </li>
        ))}
      </ul>
      {sound.length > 0 && <ReferencePoints {...props} all={sound} />}
    </>
  );
}

export function ReferencePoints({ all, unit, stale, failed }: SummaryProps & { failed?: boolean }): JSX.Element {
  return (
    <TableFigure
      title={failed ? "Reference points of a fit that fails a check" : "Reference points"}
      stale={stale}
      columns={["Stock", inUnit("MSY", unit), inUnit("Nmsy", unit), "Fmsy", "Draws with r ≤ 0"]}
      rows={all.map(({ stock, msy, nMsy, fMsy, unproductive }) => [
        stock,
        ...[msy, nMsy, fMsy].map((values) => medianWithInterval(values)),
        [unproductive, unproductive ? percent(unproductive) : "none"],
      ])}
      note={
        <>
          Medians with 95% intervals. Draws with r ≤ 0 have no sustainable yield: they are left out of <Term of="MSY" />{" "}
          and <Term of="Fmsy" />, and count as overfishing.
        </>
      }
    />
  );
}

export function StatusFigures({
  status,
  subject,
  stale,
}: {
  status: StockStatus;
  subject: Subject;
  stale: boolean;
}): JSX.Element {
  const [{ years }, { colour, unit }] = [status, subject];
  const over = (key: "n" | "nRatio" | "fRatio", name: string): ReturnType<typeof fan> =>
    fan(
      name,
      years.map((year) => [year.year, year[key]]),
      colour,
      key === "n",
    );
  const line = (value: (year: YearStatus) => number): Point[] => years.map((year) => [year.year, value(year)]);
  const track = years.map(({ nRatio, fRatio }): Point => [nRatio[2], fRatio[2]]);
  const ends = [0, years.length - 1].map((at): [number, number, string] => [
    track[at]![0],
    track[at]![1],
    String(years[at]!.year),
  ]);
  const tallest = Math.max(...years.map(({ n }) => Math.min(n[4], 2.5 * n[3])));
  const most = Math.max(...years.map((year) => year.catch), 1.5 * status.msy[3] || 0);
  return (
    <div class="figures-grid">
      <Figure
        title={of("Abundance and catch", subject)}
        stale={stale}
        x={YEAR}
        y={{ label: inUnit("Abundance", unit), from: 0, to: 1.05 * tallest }}
        layers={[
          ...over("n", "Abundance"),
          { name: "Catch", bars: line((year) => year.catch), colour: "ink", opacity: 0.55 },
        ]}
        note="The line is the median, the bands hold 50% and 95%, and the bars are the catch."
      />
      <Figure
        title={of("Risk by year", subject)}
        stale={stale}
        x={YEAR}
        y={{ label: "Probability", from: 0, to: 1, percent: true }}
        layers={[
          { name: "P(overfished)", label: "overfished", line: line((year) => year.overfished), colour, width: 2 },
          { name: "P(overfishing)", label: "overfishing", line: line((year) => year.overfishing), dashed: true },
        ]}
        note={
          <>
            Overfished: N is under <Term of="Nmsy" />. Overfishing: the share caught, F, is over Fmsy.
          </>
        }
      />
      <Figure
        title={of("N/Nmsy", subject)}
        stale={stale}
        x={YEAR}
        y={{ label: "N/Nmsy", from: 0 }}
        layers={[...over("nRatio", "N/Nmsy"), { ruleY: 1, label: "overfished below" }]}
      />
      <Figure
        title={of("F/Fmsy", subject)}
        stale={stale}
        x={YEAR}
        y={{ label: "F/Fmsy", from: 0 }}
        layers={[
          ...over("fRatio", "F/Fmsy").map((layer, at) => ({ ...layer, clipped: at === 0 })),
          { ruleY: 1, label: "overfishing above" },
        ]}
      />
      <Figure
        title={of("Kobe plot", subject)}
        stale={stale}
        {...kobe(
          [
            {
              name: "Draws of the last year",
              points: status.cloud.map(([n, f]) => [n, f, 1.6]),
              colour,
              opacity: 0.4,
              clipped: true,
            },
            { name: "Median track", line: track, width: 0.9 },
            { points: track.slice(0, 1), hollow: true },
            { points: track.slice(-1).map(([n, f]) => [n, f, 5.5]), hollow: true, texts: ends },
          ],
          status.quadrants,
        )}
        note="The line is the track of the medians. The cloud and the shares are those of the last year. The chance of being overfished is that of the two left quarters together."
      />
      <Figure
        title={of("Production curve", subject)}
        stale={stale}
        height={300}
        x={{ label: inUnit("Abundance", unit), from: 0 }}
        y={{ label: inUnit("Yearly surplus", unit), from: 0, to: 1.1 * most }}
        layers={[
          ...fan("Surplus production", status.production, colour),
          { name: "Catch", points: years.map((year) => [year.n[2], year.catch]), hollow: true },
        ]}
        note="Each circle is a year’s catch. Above the curve the stock shrinks, and below it the stock grows."
      />
    </div>
  );
}
