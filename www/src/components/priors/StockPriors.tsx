import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { list } from "../../charts/format";
import { type Attempt, useRefusal } from "../../hooks/useRefusal";
import { largestCatch, stocksInUse } from "../../state/models";
import type { Control, KPrior, StockPriors as Own } from "../../state/types";
import type { Workspace } from "../../state/workspace";
import { Choice, Tick } from "../inputs";
import { PriorControl } from "./PriorControl";

/** Priors of one stock that take the place of the common ones. */
export function StockPriors({ workspace, controls }: { workspace: Workspace; controls: Control[] }): JSX.Element {
  const { data, settings } = workspace.state;
  const refusal = useRefusal();
  const { priors } = settings;
  const stocks = stocksInUse(data, settings);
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
  const tick = (key: "r" | "k" | "p", name: string): JSX.Element => {
    const control = controls.find((one) => one.stock === stock.name && one.path.endsWith(`.${key}`));
    return (
      <>
        <Tick checked={own[key] !== null} onChange={(on) => refusal.report(set({ [key]: on ? first[key] : null }))}>
          Its own prior on {name}
        </Tick>
        {control && <PriorControl {...{ workspace, control }} />}
      </>
    );
  };
  const strays = priors.stocks.filter((one) => !data.some(({ name }) => name === one.stock));
  return (
    <div class="own-priors">
      <Choice label="One stock" value={stock.name} options={stocks.map(({ name }) => name)} onChange={pick} />
      {settings.model === "M1" || own.r ? (
        tick("r", "r")
      ) : (
        <p class="hint">A stock has an r prior of its own only in M1.</p>
      )}
      {tick("k", "K")}
      {tick("p", "initial depletion")}
      {strays.length > 0 && (
        <button
          class="link"
          onClick={() => workspace.changePriors({ stocks: priors.stocks.filter((one) => !strays.includes(one)) })}
        >
          Forget the priors of {list(strays.map(({ stock }) => `“${stock}”`))}
        </button>
      )}
      {refusal.message}
    </div>
  );
}
