import type { JSX } from "preact";
import {
  INDEX_FAMILIES,
  PROCESS_FAMILIES,
  PRODUCTION_FAMILIES,
  P_FAMILIES,
  Q_FAMILIES,
  R_FAMILIES,
} from "../../settings/families";
import { poolsK } from "../../settings/models";
import type { Priors } from "../../settings/types";
import type { Workspace } from "../../settings/workspace";
import { Tick } from "../Section";
import { FamilyEditor, Fields } from "./FamilyEditor";
import { PriorSetChoice, Resilience, StockPriors } from "./StockPriors";
import type { Attempt } from "./useRefusal";

export function OtherPriors({ workspace }: { workspace: Workspace }): JSX.Element {
  const { model, production, priors, seed } = workspace.state.settings;
  const { k, fixedSd } = priors;
  const set =
    <Key extends keyof Priors>(key: Key): Attempt<Priors[Key]> =>
    (value) =>
      workspace.changePriors({ [key]: value });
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
        onChange={set("r")}
      >
        <Resilience workspace={workspace} prior={priors.r} onChange={set("r")} />
      </FamilyEditor>
      <Fields
        title="Lognormal K"
        idle={k.shape === "lognormal" ? undefined : "Only for the lognormal shape."}
        fields={[
          {
            label: k.median.relative ? "median, × largest catch" : "median",
            value: k.median.value,
            onChange: (value) => set("k")({ ...k, median: { ...k.median, value } }),
          },
          { label: "CV", value: k.cv, onChange: (cv) => set("k")({ ...k, cv }) },
        ]}
      />
      <Fields
        title="Pooled K"
        idle={poolsK(model) ? undefined : "Only in M3 and M5, which pool K."}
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
      <FamilyEditor title="Initial depletion" families={P_FAMILIES} prior={priors.p} onChange={set("p")} />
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
            onChange: (withoutSe) => set("fixedSd")({ ...fixedSd, withoutSe }),
          },
          { label: "with SEs", value: fixedSd.withSe, onChange: (withSe) => set("fixedSd")({ ...fixedSd, withSe }) },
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
