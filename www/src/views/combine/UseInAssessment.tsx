/** The way from the assessment's indices to the combined index, and back. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Choice } from "../../components/inputs";
import { useSession } from "../../hooks/session";
import { useRefusal } from "../../hooks/useRefusal";
import { useStore } from "../../hooks/useStore";
import { useToolkit } from "../../hooks/useToolkit";
import { stocksInUse } from "../../state/models";
import type { Combined } from "../../state/types";
import type { Workspace } from "../../state/workspace";

/** Of the first stock in the fit that has several, and without those that are switched off. */
export function takeIndices(workspace: Workspace): void {
  const { data, settings, about } = workspace.state;
  const stock = stocksInUse(data, settings).find(({ indices }) => indices.length > 1)?.name ?? null;
  const switchedOff = settings.switchedOff.flatMap((off) => (off.stock === stock && off.index) || []);
  workspace.edit({
    combiningSource: { kind: "own", title: about.title, unit: "", items: data },
    combining: { ...workspace.catalogue.opening.combining, stock, switchedOff },
  });
}

interface Props {
  combined: Combined;
  disabled: boolean;
  /** The names of this view's examples. */
  examples: string[];
}

export function UseInAssessment({ combined, disabled, examples }: Props): JSX.Element {
  const [{ workspace, route, pageState }, refusal] = [useSession(), useRefusal()];
  const { data, settings, about, project } = useStore(workspace);
  const toolkit = useToolkit();
  const [chosen, pick] = useState<string | null>(null);
  const shipped = [
    ...examples.flatMap((name) => toolkit.exampleIndices(name)),
    ...workspace.catalogue.examples.flatMap(({ stocks }) => stocks),
  ];
  const isExample = shipped.some(({ name }) => name === combined.stock) || combined.stock.endsWith("(simulated)");
  const picked = (!isExample && chosen) || combined.stock;
  const target =
    data.find(({ name }) => name === picked) ?? data.find(({ name }) => name === stocksInUse(data, settings)[0]?.name)!;
  function use(): void {
    const { name, observations: all } = combined.asIndex;
    const observations = all.filter(
      ({ year }) => year >= target.firstYear && year < target.firstYear + target.catch.length,
    );
    if (observations.length === 0)
      return refusal.report({
        message: `${target.name} has no catch in any year of this index. Choose another stock.`,
      });
    const replaced = target.indices.filter((index) => index.name !== name);
    const items = data.map((stock) =>
      stock === target ? { ...stock, indices: [...replaced, { name, observations }] } : stock,
    );
    const switchedOff = [
      ...settings.switchedOff.filter(({ stock }) => stock !== target.name),
      ...replaced.map((index) => ({ stock: target.name, index: index.name })),
    ];
    const problem = workspace.change(
      { switchedOff },
      {
        source: {
          kind: "own",
          title: `${about.title.replace(/, combined index$/, "")}, combined index`,
          unit: about.unit,
          items,
        },
      },
    );
    refusal.report(problem);
    if (problem) return;
    const lost = all.length - observations.length;
    pageState.tell(
      `${target.name} now has the combined index of ${combined.stock}, and its other indices are switched off.${lost ? ` ${lost} years outside its catches are left out.` : ""}`,
    );
    route.go({ view: "explore" });
  }
  // An example's index may go back to the stock that it came from, and nowhere else.
  if (project.combiningSource.kind === "example" || (isExample && !data.some(({ name }) => name === combined.stock)))
    return (
      <div class="job">
        <button class="primary" onClick={() => takeIndices(workspace)}>
          Combine the indices of {about.title}
        </button>
        <span class="hint">This index is of an example, and so cannot go into that assessment.</span>
      </div>
    );
  return (
    <div class="job">
      <button class="primary" disabled={disabled} onClick={use}>
        Use it in the assessment
      </button>
      <Choice
        label="as the index of"
        value={target.name}
        options={isExample ? [combined.stock] : data.map(({ name }) => name)}
        onChange={pick}
      />
      {target.name !== combined.stock && (
        <span class="hint warning">
          These are the indices of “{combined.stock}”. Make sure that they measure {target.name}.
        </span>
      )}
      {refusal.message}
    </div>
  );
}
