import type { JSX } from "preact";
import { DrawnBlock } from "../../components/Blocks";
import { DropZone } from "../../components/import/DropZone";
import { editOpenData } from "../../components/import/intake";
import { StockChoice } from "../../components/import/StockChoice";
import { TextBox, Tick } from "../../components/inputs";
import { Section } from "../../components/Section";
import { useSession } from "../../hooks/session";
import { useRefusal } from "../../hooks/useRefusal";
import { useStore } from "../../hooks/useStore";
import { useToolkit } from "../../hooks/useToolkit";
import { isOn, stocksInUse, switchedOff, withIndex, withStatusPriors } from "../../state/models";
import type { Stock } from "../../state/types";
import { withName } from "../../state/update";
import { Fold } from "../../components/Fold";
import { CatchUnit } from "./CatchUnit";

export function OpenData(): JSX.Element {
  const session = useSession();
  const toolkit = useToolkit();
  const { workspace } = session;
  const refusal = useRefusal();
  const { id, data, settings, about, project, awaiting } = useStore(workspace);
  const { source } = project;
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
            <button class="link" onClick={() => workspace.await(null)}>
              Forget them
            </button>
          </p>
        )}
        <DropZone />
      </Section>
      <Section title={`Open now: ${about.title}`}>
        <div class="job">
          <button onClick={() => editOpenData(session)}>Edit the numbers, or add stocks</button>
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
        </div>
        <StockChoice
          key={id}
          stocks={data}
          chosen={inUse}
          onChange={(names) => workspace.change({ switchedOff: [...switchedOff(data, names), ...offIndices] })}
          statusPriors={{
            given: settings.statusPriors,
            set: (priors) => workspace.change(withStatusPriors(data, settings, priors)),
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
              {source.kind === "own" && (
                <Fold title="Rename the stock or an index">{() => <Names stock={stock} />}</Fold>
              )}
            </>
          )}
        />
      </Section>
    </>
  );
}

function Names({ stock }: { stock: Stock }): JSX.Element {
  const { workspace } = useSession();
  const refusal = useRefusal();
  function rename(index: string | null, name: string): void {
    const renamed = withName(workspace.state.project, { stock: stock.name, index }, name);
    refusal.report("message" in renamed ? renamed : workspace.edit(renamed));
  }
  return (
    <div class="job">
      {[null, ...stock.indices.map(({ name }) => name)].map((index, at) => (
        <label key={at} class="choice">
          {index === null ? "Stock" : `Index ${at}`}
          <TextBox
            label={`Name of ${index ?? stock.name}`}
            value={index ?? stock.name}
            onChange={(name) => rename(index, name)}
          />
        </label>
      ))}
      {refusal.message}
    </div>
  );
}
