/** The review of files or edits: what was read, and whose work it goes with. */
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { list } from "../../charts/format";
import { Differences, isSettled } from "../../components/import/Differences";
import { ImportReview } from "../../components/import/ImportReview";
import { SeriesPlots } from "../../components/import/SeriesPlots";
import { StockChoice } from "../../components/import/StockChoice";
import { Tick } from "../../components/inputs";
import type { Importer } from "../../engine/importer";
import { useSession } from "../../hooks/session";
import { useStore } from "../../hooks/useStore";
import { useToolkit } from "../../hooks/useToolkit";
import { UNNAMED, knownOf, match } from "../../state/identity";
import { type Dataset, canBeFitted, isOn, switchedOff } from "../../state/models";
import { same } from "../../state/store";
import type { Problem, Project, StatusPrior } from "../../state/types";
import { type Update, planUpdate, updated } from "../../state/update";
import { CatchUnit } from "./CatchUnit";

const NO_STOCKS: Dataset = [];

/** The project whose work the new data could go with, and how they would. */
function useUpdate(importer: Importer): { base: Project; data: Dataset; update: Update } | null {
  const { workspace } = useSession();
  const [{ review, choices }, { project, awaiting }] = [useStore(importer), useStore(workspace)];
  const base = importer.edited?.project ?? awaiting ?? (project.source.kind === "own" ? project : null);
  const { answers, keepsNames = base?.source.kind === "withheld" } = choices;
  return useMemo(() => {
    if (!base || !review?.stocks.length) return null;
    const { data } = workspace.contents(base);
    const isTyped = (name: string): boolean =>
      importer.steps.some((it) => it.kind === "stock" && it.name.trim() === name);
    const tabled = importer.steps.flatMap((step) => (step.kind === "stocks" ? step.stocks : []));
    const isGuessed = (name: string): boolean => review.tables.some(({ stock }) => stock === name) && !isTyped(name);
    return {
      base,
      data,
      update: planUpdate(base, data, review.stocks, { answers, isGuessed, keepsNames, tabled }),
    };
  }, [workspace, importer, base, review, answers, keepsNames]);
}

export function NewData({ importer }: { importer: Importer }): JSX.Element {
  const { workspace, pageState, route } = useSession();
  const toolkit = useToolkit();
  const { review, choices } = useStore(importer);
  const offer = useUpdate(importer);
  const { edited } = importer;
  const isOfLink = offer?.base.source.kind === "withheld";
  const isLikely = !!offer && (isOfLink || offer.update.isSameAssessment);
  const kept = edited || (choices.keepsWork ?? isLikely) ? offer : null;
  const read = review?.stocks ?? NO_STOCKS;
  const stocks = kept?.update.stocks ?? read;
  const earlier = kept?.update.project.settings;
  const about = kept && workspace.contents(kept.base).about;
  // The choices are stored under the names as read, which a change of mind about the work leaves alone.
  const rename = (from: Dataset, to: Dataset) => (name: string) =>
    to[from.findIndex((it) => it.name === name)]?.name ?? name;
  const [shown, asRead] = [rename(read, stocks), rename(stocks, read)];
  const under = (nameOf: typeof shown) => (prior: StatusPrior) => ({
    ...prior,
    stock: prior.stock && nameOf(prior.stock),
  });

  const carried = earlier?.statusPriors ?? [];
  const added = (choices.addedPriors ?? []).map(under(shown));
  const dropped = (choices.droppedPriors ?? []).map(under(shown));
  const statusPriors = [...carried.filter((prior) => !dropped.some((other) => same(prior, other))), ...added];
  const usable = stocks.filter((stock) => canBeFitted(stock, statusPriors)).map(({ name }) => name);
  const usual = usable.filter((name) => !earlier || isOn(earlier, name) || added.some(({ stock }) => stock === name));
  const chosen =
    choices.chosen?.map(shown).filter((name) => usable.includes(name)) ??
    (usual.length > workspace.catalogue.mostStocks ? usual.slice(0, 1) : usual);
  const [unitRead, unitKept] = [review?.remarks.unit ?? "", about?.unit ?? ""];
  const unit = choices.unit ?? (edited || isOfLink ? unitKept || unitRead : unitRead || unitKept);

  function setPriors(priors: StatusPrior[]): null {
    const fresh = priors.filter((prior) => !statusPriors.includes(prior)).flatMap(({ stock }) => stock ?? []);
    importer.choose({
      addedPriors: priors.filter((prior) => !carried.includes(prior)).map(under(asRead)),
      droppedPriors: carried.filter((prior) => !priors.includes(prior)).map(under(asRead)),
      chosen: choices.chosen && [...choices.chosen, ...fresh.map(asRead)],
    });
    return null;
  }
  function startAfresh(firstFile: string): Problem | null {
    const source = {
      kind: "own" as const,
      title: stocks.length === 1 ? stocks[0]!.name : firstFile,
      unit,
      items: stocks,
    };
    const settings = { ...toolkit.settingsFor(chosen.length), switchedOff: switchedOff(stocks, chosen), statusPriors };
    return workspace.start(source, settings, { groupings: review?.remarks.groupings ?? [] });
  }
  function accept(firstFile: string): Problem | null {
    let problem: Problem | null;
    pageState.tell(null);
    if (kept && about) {
      const isExample = kept.base.source.kind === "example" || kept.base.source.kind === "simulated";
      const namesake = kept.update.matches.find(({ stock, index }) => index === null && stock === about.title);
      const title = isExample ? `${about.title}, edited` : (namesake?.to ?? about.title);
      const groupings = review?.remarks.groupings ?? [];
      const project = {
        ...updated(kept.update, { title, unit, chosen, statusPriors }),
        ...(groupings.length > 0 && { groupings }),
      };
      // Numbers that the new data do not merely correct stay behind, in the project as it was.
      const id = kept.update.losesData ? workspace.newId() : edited?.id;
      problem = isOfLink ? workspace.complete(project) : workspace.edit(project, id);
    } else {
      problem = startAfresh(firstFile);
    }
    if (problem) return problem;
    if (kept?.update.outdated.length)
      pageState.tell(
        `The combined index of ${list(kept.update.outdated)} was made from the earlier numbers, and is marked as outdated. Make it again in Combine.`,
      );
    route.go({ view: "explore" });
    return null;
  }
  const lacksIndices =
    kept?.update.stocks.every(({ indices }) => indices.length === 0) &&
    kept.data.some(({ indices }) => indices.length > 0);
  const lacksCatch = review?.tables.every(({ roles }) => !roles.includes("catch") && !roles.includes("value"));
  const isPartial =
    !edited &&
    !isOfLink &&
    workspace.state.project.source.kind === "own" &&
    (lacksIndices || (lacksCatch && !!review?.tables.length));
  const editedTitle = edited && edited.id !== workspace.state.id && workspace.contents(edited.project).about.title;
  return (
    <ImportReview
      importer={importer}
      onAccept={accept}
      isSettled={!kept || isSettled(kept.update)}
      work={
        <>
          {editedTitle && (
            <p class="finding warning">
              These are your edits of “{editedTitle}”. Using them goes back to that project, with its own settings.
            </p>
          )}
          {offer && !edited && <WorkChoice importer={importer} base={offer.base} keepsWork={!!kept} />}
          {kept && <Differences importer={importer} comparison={kept.update} isOfLink={isOfLink} />}
          {kept?.update.hasOtherNames && !edited && (
            <Tick checked={choices.keepsNames ?? isOfLink} onChange={(keepsNames) => importer.choose({ keepsNames })}>
              Keep the names in “{about?.title}”, and not those in the files
            </Tick>
          )}
          {kept && edited && <Copies data={kept.data} update={kept.update} />}
          {isPartial && (
            <p class="warning">
              To update “{workspace.state.about.title}”, add its other files too, even those that have not changed.
            </p>
          )}
        </>
      }
    >
      {stocks.some(({ name }) => name === UNNAMED) && (
        <label class="choice">
          Nothing names the stock. Call it{" "}
          <input
            type="text"
            maxLength={60}
            placeholder={UNNAMED}
            onChange={({ currentTarget: { value: name } }) =>
              review?.tables.forEach(
                ({ stock }, table) => stock === UNNAMED && importer.edit({ kind: "stock", table, name }),
              )
            }
          />
        </label>
      )}
      {stocks.length > 0 && <CatchUnit unit={unit} onChange={(unit) => importer.choose({ unit })} />}
      {stocks.length > 0 && (
        <StockChoice
          stocks={stocks}
          chosen={chosen}
          onChange={(names) => (importer.choose({ chosen: names.map(asRead) }), null)}
          statusPriors={{ given: statusPriors, set: setPriors }}
          plots={(stock) => <SeriesPlots stock={stock} />}
        />
      )}
    </ImportReview>
  );
}

/** Files that are added in the editor are further stocks. Corrected ones would put a stock in the fit twice. */
function Copies({ data, update: { stocks, added } }: { data: Dataset; update: Update }): JSX.Element | null {
  const fresh = stocks.filter(({ name }) => added.some(({ stock, index }) => stock === name && index === null));
  const copies = fresh.length > 0 ? match(data.map(knownOf), fresh).filter((one) => !one.index && one.isAlike) : [];
  return copies.length === 0 ? null : (
    <p class="finding warning">
      {list(copies.map(({ stock, to }) => `“${to}” has the numbers of “${stock}”`))}, and would be fitted beside it. To
      replace the old numbers instead, press Cancel and drop the files again.
    </p>
  );
}

function WorkChoice({
  importer,
  base,
  keepsWork,
}: {
  importer: Importer;
  base: Project;
  keepsWork: boolean;
}): JSX.Element {
  const { title } = useSession().workspace.contents(base).about;
  const runs =
    base.runs.length === 0 ? "" : base.runs.length === 1 ? " and its run" : ` and its ${base.runs.length} runs`;
  const options =
    base.source.kind === "withheld"
      ? [
          ["Use the link’s settings", `Those of “${title}”${runs}.`],
          ["Start a new project", "The link’s settings are not used."],
        ]
      : [
          ["Update the data, keep my work", `The priors and settings of “${title}”${runs} stay.`],
          ["Start a new project", `“${title}” stays in the data menu, under Your last projects.`],
        ];
  return (
    <div class="work" role="radiogroup" aria-label="What to do with these data">
      {options.map(([label, hint], at) => (
        <label key={label} class="tick">
          <input
            type="radio"
            name="work"
            checked={keepsWork === (at === 0)}
            onChange={() => importer.choose({ keepsWork: at === 0 })}
          />{" "}
          <span>
            <b>{label}.</b> <span class="hint">{hint}</span>
          </span>
        </label>
      ))}
    </div>
  );
}
