import type { JSX } from "preact";
import type { InForce } from "../../engine/models";
import {
  INDEX_FAMILIES,
  PROCESS_FAMILIES,
  PRODUCTION_FAMILIES,
  P_FAMILIES,
  Q_FAMILIES,
  R_FAMILIES,
} from "../../state/families";
import type { Priors, RPrior } from "../../state/types";
import type { Workspace } from "../../state/workspace";
import { Choice, Tick } from "../Section";
import { FamilyEditor, type Field, Fields } from "./FamilyEditor";
import { PriorSetChoice, Resilience, StockPriors } from "./StockPriors";
import type { Attempt } from "../../hooks/useRefusal";

export function OtherPriors({ workspace, idle }: { workspace: Workspace; idle: InForce["idle"] }): JSX.Element {
  const { model, production, priors, seed } = workspace.state.settings;
  const { k, fixedSd } = priors;
  const set =
    <Key extends keyof Priors>(key: Key): Attempt<Priors[Key]> =>
    (value) =>
      workspace.changePriors({ [key]: value });
  // A new family brings its usual pooling.
  const setR: Attempt<RPrior> = (r) =>
    workspace.changePriors(
      r.family === priors.r.family ? { r } : { r, rPooling: r.family === "lognormal" ? "lognormal" : "normal" },
    );
  const amount = (key: "median" | "max", label: string): Field => ({
    label: k[key].relative ? `${label}, × largest catch` : label,
    value: k[key].value,
    onChange: (value) => set("k")({ ...k, [key]: { ...k[key], value } }),
  });
  const setSeed: Attempt<number> = (value) =>
    Number.isInteger(value) && value >= 0 && value < 2 ** 32
      ? workspace.change({ seed: value })
      : { message: "The seed is a whole number from 0 to 4294967295." };
  return (
    <div class="others">
      <PriorSetChoice workspace={workspace} />
      <FamilyEditor
        title={model === "M1" ? "Growth rate r" : "Group mean of r"}
        families={R_FAMILIES}
        prior={priors.r}
        idle={idle("priors.r")}
        onChange={setR}
      >
        {!idle("priors.r") && <Resilience workspace={workspace} prior={priors.r} onChange={setR} />}
      </FamilyEditor>
      <div class="fields">
        <Choice
          label="What is pooled"
          value={idle("priors.rPooling") && model !== "M1" ? "normal" : priors.rPooling}
          options={{ lognormal: "ln r", normal: "r, as in the paper" }}
          disabled={idle("priors.rPooling") !== undefined}
          onChange={set("rPooling")}
        />
        {idle("priors.rPooling") && <p class="hint">{idle("priors.rPooling")}</p>}
      </div>
      <Fields
        title="Lognormal K"
        idle={idle("priors.k.median")}
        fields={[
          amount("median", "median"),
          { label: "CV", value: k.cv, onChange: (cv) => set("k")({ ...k, cv }) },
          amount("max", "cut off at"),
        ]}
      />
      <Fields
        title="Pooled K"
        idle={idle("priors.kMeanMin")}
        fields={[
          {
            label: "lower bound of its mean",
            value: priors.kMeanMin,
            placeholder: "largest catch",
            onChange: set("kMeanMin"),
            onClear: set("kMeanMin"),
          },
        ]}
      />
      <FamilyEditor
        title="Initial depletion"
        families={P_FAMILIES}
        prior={priors.p}
        idle={idle("priors.p")}
        onChange={set("p")}
      />
      <FamilyEditor
        title="Process variance"
        families={PROCESS_FAMILIES}
        prior={priors.processVariance}
        onChange={set("processVariance")}
      />
      <FamilyEditor
        title="Index variance"
        families={INDEX_FAMILIES}
        prior={priors.indexVariance}
        onChange={set("indexVariance")}
      />
      <Fields
        title="Fixed index sd"
        fields={[
          {
            label: "without SEs",
            value: fixedSd.withoutSe,
            idle: idle("priors.fixedSd.withoutSe"),
            onChange: (withoutSe) => set("fixedSd")({ ...fixedSd, withoutSe }),
          },
          {
            label: "with SEs",
            value: fixedSd.withSe,
            idle: idle("priors.fixedSd.withSe"),
            onChange: (withSe) => set("fixedSd")({ ...fixedSd, withSe }),
          },
        ]}
      />
      <FamilyEditor title="Catchability q" families={Q_FAMILIES} prior={priors.q} onChange={set("q")} />
      <FamilyEditor
        title="Production"
        families={PRODUCTION_FAMILIES}
        prior={production}
        onChange={(production) => workspace.change({ production })}
      />
      <div class="fields">
        <Tick checked={priors.softBounds} onChange={set("softBounds")}>
          JABBA’s soft bounds on N/K and the process sd
        </Tick>
      </div>
      <StockPriors workspace={workspace} />
      <Fields title="Random numbers" fields={[{ label: "seed", value: seed, onChange: setSeed }]} />
    </div>
  );
}
