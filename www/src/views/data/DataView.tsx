import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { DrawnBlock } from "../../components/Blocks";
import { DropZone } from "../../components/import/DropZone";
import { ImportReview } from "../../components/import/ImportReview";
import { importer } from "../../components/import/intake";
import { SeriesPlots } from "../../components/import/SeriesPlots";
import { StockChoice } from "../../components/import/StockChoice";
import { TextBox, Tick } from "../../components/inputs";
import { Section } from "../../components/Section";
import { useSession } from "../../hooks/session";
import { useRefusal } from "../../hooks/useRefusal";
import { useStore } from "../../hooks/useStore";
import { useToolkit } from "../../hooks/useToolkit";
import { canBeFitted, isOn, stocksInUse, withIndex, withStatusPriors } from "../../state/models";
import { forgetOwn, storedText } from "../../state/storage";
import type { Series, StatusPrior, Stock } from "../../state/types";
import { CatchUnit } from "./CatchUnit";

const UNNAMED = "Your stock";

function switchedOff(stocks: Stock[], chosen: string[]): Series[] {
  return stocks.filter(({ name }) => !chosen.includes(name)).map(({ name }) => ({ stock: name, index: null }));
}

export default function DataView(): JSX.Element {
  const { importer } = useStore(useSession().pageState);
  return <div class="view alone">{importer?.purpose === "assessment" ? <NewData /> : <OpenData />}</div>;
}

function NewData(): JSX.Element {
  const { workspace, pageState, route } = useSession();
  const toolkit = useToolkit();
  const importer = pageState.state.importer!;
  const [{ review }, { awaiting, settings, about, data }] = [useStore(importer), useStore(workspace)];
  const [picked, pick] = useState<string[] | null>(null);
  const stocks = review?.stocks ?? [];
  const [typedUnit, setUnit] = useState<string | null>(null);
  const unit = typedUnit ?? (importer.amends ? about.unit : (review?.remarks.unit ?? ""));
  const earlier = awaiting?.settings ?? (importer.amends ? settings : null);
  const [added, setAdded] = useState<StatusPrior[]>([]);
  const statusPriors = [...(earlier?.statusPriors ?? []), ...added];
  const usable = stocks.filter((stock) => canBeFitted(stock, statusPriors)).map(({ name }) => name);
  const usual = usable.filter((name) => !earlier || isOn(earlier, name) || added.some(({ stock }) => stock === name));
  const chosen =
    picked?.filter((name) => usable.includes(name)) ??
    (usual.length > workspace.catalogue.mostStocks ? usual.slice(0, 1) : usual);
  // Settings that were saved for a stock called "Stock" must find it again.
  const needsOldName = !!earlier && JSON.stringify([earlier, awaiting?.source ?? data]).includes('"Stock"');
  useEffect(() => void (needsOldName || importer.edit({ kind: "unnamed", name: UNNAMED })), [importer, needsOldName]);
  function rename(name: string): void {
    setAdded(added.map((prior) => (prior.stock === UNNAMED ? { ...prior, stock: name } : prior)));
    review?.tables.forEach(({ stock }, table) => stock === UNNAMED && importer.edit({ kind: "stock", table, name }));
  }

  function accept(firstFile: string): ReturnType<typeof workspace.edit> {
    const title =
      awaiting?.source.kind === "withheld"
        ? awaiting.source.title
        : importer.amends
          ? about.title
          : stocks.length === 1
            ? stocks[0]!.name
            : firstFile;
    const source = { kind: "own" as const, title, unit, items: stocks };
    const known = importer.amends ? workspace.state.project.groupings : [];
    const groupings = known.length > 0 ? known : (review?.remarks.groupings ?? []);
    const off = [...switchedOff(stocks, chosen), ...(earlier?.switchedOff.filter(({ index }) => index !== null) ?? [])];
    const choice = { switchedOff: off, statusPriors };
    const fresh = { ...toolkit.settingsFor(chosen.length), ...choice };
    const grew = stocksInUse(data, settings).length === 1 && chosen.length > 1;
    const problem = awaiting
      ? workspace.start(source, fresh, {
          ...awaiting,
          source,
          groupings,
          settings: { ...awaiting.settings, ...choice },
        })
      : importer.amends
        ? workspace.change({ ...choice, ...(grew && { model: "M2" }) }, { source, groupings })
        : workspace.start(source, fresh, { groupings });
    if (!problem) route.go({ view: "explore" });
    // Else a prior that was refused could not be mended.
    else if (problem.setting?.startsWith("statusPriors")) setAdded([]);
    return problem;
  }
  return (
    <ImportReview importer={importer} onAccept={accept}>
      {review?.tables.some(({ stock }) => stock === UNNAMED) && (
        <label class="choice">
          Nothing names the stock. Call it{" "}
          <input
            type="text"
            maxLength={60}
            placeholder={UNNAMED}
            onChange={(event) => rename(event.currentTarget.value)}
          />
        </label>
      )}
      {stocks.length > 0 && <CatchUnit unit={unit} onChange={setUnit} />}
      {stocks.length > 0 && (
        <StockChoice
          stocks={stocks}
          chosen={chosen}
          onChange={(names) => (pick(names), null)}
          statusPriors={{
            given: statusPriors,
            add: (prior) => (setAdded([...added, prior]), pick(picked && [...picked, prior.stock!]), null),
          }}
          plots={(stock) => <SeriesPlots stock={stock} />}
        />
      )}
    </ImportReview>
  );
}

function OpenData(): JSX.Element {
  const session = useSession();
  const toolkit = useToolkit();
  const { workspace } = session;
  const refusal = useRefusal();
  const {
    data,
    settings,
    about,
    project: { source },
    awaiting,
  } = useStore(workspace);
  const [stored, setStored] = useState(() => storedText("own") !== null);
  const inUse = stocksInUse(data, settings).map(({ name }) => name);
  const offIndices = settings.switchedOff.filter(({ index }) => index !== null);
  const switchIndex = (stock: string, index: string, on: boolean): void =>
    refusal.report(workspace.change(withIndex(settings, stock, index, on)));
  return (
    <>
      <Section
        title="Load your own data"
        lead="Catches and abundance indices, as you keep them for JABBA, CMSY or SPiCT, or a saved project. They never leave this browser."
      >
        {awaiting?.source.kind === "withheld" && (
          <p class="finding warning">
            The link has the settings for “{awaiting.source.title}”, but not the data. Load the same files, and its
            settings will be used.{" "}
            <button class="link" onClick={() => workspace.start(source, settings, workspace.state.project)}>
              Forget them
            </button>
          </p>
        )}
        <DropZone />
      </Section>
      <Section title={`Open now: ${about.title}`}>
        <div class="job">
          <button onClick={() => importer(session, true).edit({ kind: "stocks", name: "The open data", stocks: data })}>
            Edit the numbers, or add stocks
          </button>
          {source.kind === "own" && (
            <>
              <label class="choice">
                Title
                <TextBox
                  value={source.title}
                  onChange={(title) => workspace.edit({ source: { ...source, title: title || source.title } })}
                />
              </label>
              <CatchUnit unit={source.unit} onChange={(unit) => workspace.edit({ source: { ...source, unit } })} />
            </>
          )}
          {stored && source.kind !== "own" && (
            <button onClick={() => (forgetOwn(), setStored(false))}>Forget my last data</button>
          )}
        </div>
        <StockChoice
          stocks={data}
          chosen={inUse}
          onChange={(names) => workspace.change({ switchedOff: [...switchedOff(data, names), ...offIndices] })}
          statusPriors={{
            given: settings.statusPriors,
            add: (prior) => workspace.change(withStatusPriors(data, settings, [...settings.statusPriors, prior])),
          }}
          plots={(stock) => (
            <>
              <DrawnBlock
                block={toolkit.dataFigures(
                  stock,
                  about.unit,
                  inUse.includes(stock.name) ? inUse.indexOf(stock.name) : null,
                )}
              />
              <div class="job" role="group" aria-label={`Indices of ${stock.name} in the fit`}>
                {stock.indices.map((index) => (
                  <Tick
                    key={index.name}
                    checked={isOn(settings, stock.name, index.name)}
                    onChange={(on) => switchIndex(stock.name, index.name, on)}
                  >
                    {index.name}
                  </Tick>
                ))}
                {refusal.message}
              </div>
            </>
          )}
        />
      </Section>
    </>
  );
}
