import type { JSX } from "preact";
import { type Attempt, useRefusal } from "../../hooks/useRefusal";
import { same } from "../../state/store";
import type { Control, Priors } from "../../state/types";
import type { Workspace } from "../../state/workspace";
import { Fields } from "../Fields";
import { Choice } from "../inputs";
import { PriorControl } from "./PriorControl";
import { StockPriors } from "./StockPriors";

const SETS = {
  general: "general",
  "jabba-defaults": "JABBA’s defaults",
  jabba: "JABBA’s, exact catch",
  paper: "Jiao et al. (2011)",
};

function PriorSetChoice({ workspace }: { workspace: Workspace }): JSX.Element {
  const { priorSets, jabbaDefaults } = workspace.catalogue;
  const sets: [string, Priors][] = [...priorSets, ["jabba-defaults", jabbaDefaults]];
  const refusal = useRefusal();
  const present = sets.find(([, priors]) => same(priors, workspace.state.settings.priors))?.[0] ?? "";
  const choose = (base?: Priors): void =>
    refusal.report(base ? workspace.change({ priors: base }, { base, scenario: "S1" }) : null);
  return (
    <div class="fields">
      <Choice<string>
        label="Set of priors"
        value={present}
        options={{ "": "your own", ...SETS }}
        onChange={(name) => choose(sets.find(([set]) => set === name)?.[1])}
      />
      {refusal.message}
    </div>
  );
}

export function OtherPriors({ workspace, controls }: { workspace: Workspace; controls: Control[] }): JSX.Element {
  const setSeed: Attempt<number> = (value) =>
    Number.isInteger(value) && value >= 0 && value < 2 ** 32
      ? workspace.change({ seed: value })
      : { message: "The seed is a whole number from 0 to 4294967295." };
  return (
    <div>
      <PriorSetChoice workspace={workspace} />
      {controls.map(
        (control) =>
          !control.stock && !control.option && <PriorControl key={control.path} {...{ workspace, control }} />,
      )}
      <StockPriors {...{ workspace, controls }} />
      <Fields
        title="Random numbers"
        fields={[{ label: "seed", value: workspace.state.settings.seed, onChange: setSeed }]}
      />
    </div>
  );
}
