/** The report: the views' own figures, drawn out of sight and saved as one page that needs nothing else. */
import { type JSX, render } from "preact";
import { decimals, significant } from "../charts/format";
import { axisOf, catchChart, curvePoints, indexChart } from "../charts/plots";
import { QUANTITIES, stockColour } from "../charts/quantities";
import { inForce } from "../engine/models";
import type { Result } from "../engine/protocol";
import { loadToolkit } from "../engine/wasm";
import { stocksInUse } from "../state/models";
import type { Acceptance, Checks, Dic, Influence, Loo, Projection, Question, StockStatus } from "../state/types";
import { save, styleSheet } from "../export/files";
import { Failure } from "../components/Failures";
import { Findings, UnlessFailed } from "../views/checks/Findings";
import { fails } from "../hooks/useAcceptance";
import { Figure, TableFigure } from "../components/Figure";
import { describe } from "../views/explore/GridCaption";
import { Section } from "../components/Section";
import { type Session, SessionContext } from "../hooks/session";
import { liveStamp } from "../hooks/stamp";
import { SummaryTable } from "../views/explore/SummaryTable";
import { examination } from "../hooks/useTasks";
import { study } from "../hooks/useToolkit";
import { Criteria, FitFigures } from "../views/checks/ChecksView";
import { ProjectionFigures } from "../views/projections/ProjectionsView";
import { InfluenceTables } from "../views/sensitivity/SensitivityView";
import { ReferencePoints, StatusFigures, StatusSummary } from "../views/status/StatusView";
import { type Subject, of } from "../components/usePicked";

function Posteriors({ result, subject, place }: { result: Result; subject: Subject; place: number }): JSX.Element {
  return (
    <div class="figures-grid small">
      {QUANTITIES.map((quantity) => {
        const [prior, posterior] = [
          result.priors[place]?.[quantity.key],
          result.snapshot.stocks[place]![quantity.key].curve,
        ];
        return (
          <Figure
            key={quantity.key}
            title={of(quantity.title, subject)}
            height={150}
            x={axisOf(quantity, subject.unit)}
            y={{ label: "Posterior over prior", from: 0, bare: true }}
            layers={[
              { band: prior ? curvePoints(prior).map(([x, y]) => [x, 0, y]) : [], colour: "prior", clipped: true },
              { line: curvePoints(posterior), colour: subject.colour, width: 2 },
            ]}
          />
        );
      })}
    </div>
  );
}

async function content(session: Session, result: Result): Promise<JSX.Element> {
  const { workspace, engine, tasks } = session;
  const [{ data, about, project }, { settings, snapshot }, toolkit] = [workspace.state, result, await loadToolkit()];
  const ask = <Outcome,>(question: Question): Promise<Outcome> =>
    tasks.ask(examination(engine, data, result, question));
  const [statuses, criteria] = await Promise.all([
    ask<StockStatus[]>({ kind: "status" }),
    ask<[Dic, Loo]>({ kind: "criteria" }),
  ]);
  const [parts, acceptance]: [JSX.Element[], Acceptance[]] = [[], result.acceptance ?? []];
  for (const [place, stock] of stocksInUse(data, settings).entries()) {
    const [subject, status, { plan }] = [
      { stock, colour: stockColour(place), unit: about.unit },
      statuses[place]!,
      project,
    ];
    const [checks, influence, projection] = await Promise.all([
      ask<Checks>({ kind: "checks", stock: stock.name }),
      ask<Influence>({ kind: "influence", stock: stock.name }),
      ask<Projection>({ kind: "projection", stock: stock.name, plan }),
    ]);
    const [common, own] = [{ subject, stale: false }, acceptance[place]!];
    parts.push(
      <Section title={stock.name}>
        <Findings of={own} stale={false} />
        <div class="figures-grid">
          <Figure title={of("Catch", subject)} {...catchChart(stock, about.unit, subject.colour)} />
          <Figure title={of("Indices", subject)} {...indexChart(stock)} />
        </div>
        <Posteriors {...{ result, subject, place }} />
        <UnlessFailed of={own} printed>
          {fails(own) && <ReferencePoints all={[status]} unit={about.unit} stale={false} failed />}
          <StatusFigures {...common} status={status} />
        </UnlessFailed>
        <ProjectionFigures {...common} {...{ projection, plan }} past={status} acceptance={own} printed />
        <FitFigures {...common} checks={checks} />
        <InfluenceTables {...common} influence={influence} failed={fails(own)} />
        <TableFigure
          title={of("Data", subject)}
          columns={["Year", "Catch", ...stock.indices.map(({ name }) => name)]}
          rows={stock.catch.map((value, at) => [
            stock.firstYear + at,
            [value, significant(value, 6)],
            ...stock.indices.map(
              ({ observations }) => observations.find(({ year }) => year === stock.firstYear + at)?.value,
            ),
          ])}
        />
      </Section>,
    );
  }
  const [priors, methods] = study(toolkit, { data, settings }, (made) => [made.priors(), made.paragraph()] as const);
  const [{ stage, ess, rhat }, stamp] = [snapshot.progress, liveStamp(session)];
  return (
    <SessionContext.Provider value={session}>
      <h1>Stock assessment: {about.title}</h1>
      <p class="lead">
        {stamp.line} · {new Date().toISOString().slice(0, 10)}
      </p>
      {stage === "gave-up" && <p class="refusal">The chains did not converge. Do not rely on anything below.</p>}
      {acceptance.some(fails) && (
        <section class="failures">
          <ul>
            {acceptance.filter(fails).map((one) => (
              <li key={one.stock}>
                <Failure of={one} />
              </li>
            ))}
          </ul>
        </section>
      )}
      {inForce(data, settings).cautions.map((caution) => (
        <p key={caution} class="lead warning">
          {caution}
        </p>
      ))}
      <Section title="Results">
        <StatusSummary all={statuses} acceptance={acceptance} unit={about.unit} stale={false} />
        <SummaryTable fit={{ result, current: true }} comparison={null} unit={about.unit} />
        {snapshot.pileUps.length > 0 && (
          <p class="lead warning">
            Piled against a prior bound, which therefore shapes the result: {describe(snapshot.pileUps)}.
          </p>
        )}
        <Criteria criteria={criteria} stale={false} />
      </Section>
      <Section
        title="Methods"
        lead={`${methods} The smallest effective sample size was ${Math.floor(ess)} and the largest R-hat ${decimals(rhat, 3)}.`}
      >
        <TableFigure title="Priors" words={2} columns={["On", "Prior"]} rows={priors} />
      </Section>
      {parts}
      <footer>
        <code>{stamp.json}</code>
      </footer>
    </SessionContext.Provider>
  );
}

export async function saveReport(session: Session): Promise<void> {
  const [result, { title }] = [session.engine.state.drawn, session.workspace.state.about];
  if (!result) throw new Error("There are no draws.");
  const [tree, sheet] = [await content(session, result), document.createElement("div")];
  const stage = Object.assign(document.body.appendChild(document.createElement("div")), {
    className: "off-stage",
    inert: true,
  });
  stage.append(Object.assign(sheet, { className: "report" }));
  try {
    render(tree, sheet);
    while (sheet.querySelector("[data-busy]")) await new Promise((resolve) => setTimeout(resolve, 30));
    const page = document.implementation.createHTMLDocument(`Stock assessment: ${title}`);
    page.documentElement.lang = "en";
    page.head.prepend(
      Object.assign(page.createElement("meta"), { httpEquiv: "content-type", content: "text/html; charset=utf-8" }),
    );
    page.head.appendChild(page.createElement("style")).textContent = await styleSheet(
      (rule) => !(rule instanceof CSSMediaRule),
    );
    page.body.append(sheet.cloneNode(true));
    page.querySelectorAll(".tools").forEach((tools) => tools.remove());
    page.querySelectorAll("details").forEach((fold) => (fold.open = false));
    save(`${title} report.html`, `<!doctype html>\n${page.documentElement.outerHTML}`, "text/html");
  } finally {
    render(null, sheet);
    stage.remove();
  }
}
