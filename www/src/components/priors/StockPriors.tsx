import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { list } from "../../charts/format";
import { P_FAMILIES, R_FAMILIES } from "../../state/families";
import { largestCatch, poolsK, stocksInUse } from "../../state/models";
import { same } from "../../state/store";
import type { KPrior, Priors, RPrior, StockPriors as Own } from "../../state/types";
import type { Workspace } from "../../state/workspace";
import { Choice, Tick } from "../Section";
import { FamilyEditor, Fields } from "./FamilyEditor";
import { type Attempt, useRefusal } from "../../hooks/useRefusal";

const WITH_VARIANCE = R_FAMILIES.map((family) =>
  family.initial.family === "uniform" ? family : { ...family, fields: { ...family.fields, variance: "variance" } },
);
const SETS = { general: "general", jabba: "JABBA’s", paper: "the paper’s" };

export function PriorSetChoice({ workspace }: { workspace: Workspace }): JSX.Element {
  const [sets, refusal] = [workspace.catalogue.priorSets, useRefusal()];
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

export function Resilience({
  workspace,
  prior,
  onChange,
}: {
  workspace: Workspace;
  prior: RPrior;
  onChange: Attempt<RPrior>;
}): JSX.Element {
  const words = workspace.catalogue.resiliences;
  const value = words.find(([, other]) => same(other, prior))?.[0] ?? "none";
  return (
    <Choice
      label="or by resilience"
      value={value}
      options={["none", ...words.map(([word]) => word)]}
      onChange={(word) => onChange(new Map(words).get(word) ?? prior)}
    />
  );
}

/** Priors of one stock that take the place of the common ones. */
export function StockPriors({ workspace }: { workspace: Workspace }): JSX.Element {
  const [{ data, settings }, refusal] = [workspace.state, useRefusal()];
  const [{ priors }, stocks] = [settings, stocksInUse(data, settings)];
  const [picked, pick] = useState("");
  const stock = stocks.find(({ name }) => name === picked) ?? stocks[0]!;
  const own = priors.stocks.find((candidate) => candidate.stock === stock.name) ?? {
    stock: stock.name,
    r: null,
    k: null,
    p: null,
  };
  const set: Attempt<Partial<Own>> = (change) => {
    const all = [...priors.stocks.filter((other) => other.stock !== stock.name), { ...own, ...change }];
    return workspace.changePriors({ stocks: all.filter(({ r, k, p }) => r ?? k ?? p) });
  };
  const absolute = (key: "max" | "median"): KPrior["max"] => ({
    value: Number((priors.k[key].value * (priors.k[key].relative ? largestCatch([stock]) : 1)).toPrecision(4)),
    relative: false,
  });
  const first = { r: priors.r, p: priors.p, k: { ...priors.k, max: absolute("max"), median: absolute("median") } };
  const tick = (key: "r" | "k" | "p", name: string): JSX.Element => (
    <Tick checked={own[key] !== null} onChange={(on) => refusal.report(set({ [key]: on ? first[key] : null }))}>
      Its own prior on {name}
    </Tick>
  );
  const { k } = own;
  const strays = priors.stocks.filter((one) => !data.some(({ name }) => name === one.stock));
  const amount = (
    key: "max" | "median",
    label: string,
  ): { label: string; value: number; onChange: Attempt<number> } => ({
    label,
    value: k![key].value,
    onChange: (value) => set({ k: { ...k!, [key]: { ...k![key], value } } }),
  });
  return (
    <div class="own-priors">
      <Choice label="One stock" value={stock.name} options={stocks.map(({ name }) => name)} onChange={pick} />
      {settings.model === "M1" || own.r ? (
        tick("r", "r")
      ) : (
        <p class="hint">A stock has an r prior of its own only in M1.</p>
      )}
      {own.r && settings.model === "M1" && (
        <FamilyEditor title="Its r" families={WITH_VARIANCE} prior={own.r} onChange={(r) => set({ r })}>
          <Resilience workspace={workspace} prior={own.r} onChange={(r) => set({ r })} />
        </FamilyEditor>
      )}
      {tick("k", "K")}
      {k && (
        <Fields
          title="Its K"
          fields={[
            {
              ...amount("max", k.shape === "lognormal" ? "cut off at" : "upper bound"),
              idle: poolsK(settings.model) ? "With K pooled, the group sets the upper bound." : undefined,
            },
            ...(k.shape === "lognormal"
              ? [
                  amount("median", "median"),
                  { label: "CV", value: k.cv, onChange: (cv: number) => set({ k: { ...k, cv } }) },
                ]
              : []),
          ]}
        >
          <Choice
            label="Its shape"
            value={k.shape}
            options={["log-uniform", "uniform", "lognormal"]}
            onChange={(shape) => refusal.report(set({ k: { ...k, shape } }))}
          />
        </Fields>
      )}
      {tick("p", "initial depletion")}
      {strays.length > 0 && (
        <button
          class="link"
          onClick={() => workspace.changePriors({ stocks: priors.stocks.filter((one) => !strays.includes(one)) })}
        >
          Forget the priors of {list(strays.map(({ stock }) => `“${stock}”`))}
        </button>
      )}
      {own.p && (
        <FamilyEditor title="Its initial depletion" families={P_FAMILIES} prior={own.p} onChange={(p) => set({ p })} />
      )}
      {refusal.message}
    </div>
  );
}
