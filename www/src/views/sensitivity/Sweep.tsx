import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { significant } from "../../charts/format";
import { type Layer, fan } from "../../charts/layers";
import { axisOf } from "../../charts/plots";
import { QUANTITIES } from "../../charts/quantities";
import { varianceOf, withVariance } from "../../state/families";
import { caseOf, poolsK } from "../../state/models";
import type { Priors, Settings, StockPriors } from "../../state/types";
import { lognormalRange, upperEnd, withUpperEnd } from "../../wasm/engine";
import { Figure } from "../../components/Figure";
import { Choice, JobBar, Section } from "../../components/Section";
import { useSession } from "../../hooks/session";
import { Term } from "../../components/Term";
import { useStore } from "../../hooks/useStore";
import { type Subject, of } from "../../components/usePicked";
import { useStudy } from "../../hooks/useStudy";

interface Swept {
  /** For the axis. */
  label: string;
  values: number[];
  under(value: number): Partial<Priors>;
}

/** Each sweeps the prior that this stock is under: its own where it has one. */
function sweepsFor({ model, priors }: Settings, stock: string): Record<string, Swept> {
  const own = priors.stocks.find((one) => one.stock === stock);
  const ownR = model === "M1" ? own?.r : null;
  // A flat prior's bound is the group's where K is pooled.
  const ownK = own?.k && (own.k.shape === "lognormal" || !poolsK(model)) ? own.k : null;
  const [r, k] = [ownR ?? priors.r, ownK ?? (own?.k ? { ...priors.k, shape: own.k.shape } : priors.k)];
  const change = (isOwn: boolean, prior: Partial<Priors & StockPriors>): Partial<Priors> =>
    isOwn ? { stocks: priors.stocks.map((one) => (one === own ? { ...one, ...prior } : one)) } : prior;
  const changeK = (changed: Priors["k"]): Partial<Priors> =>
    change(!!ownK, { k: ownK ? changed : { ...changed, shape: priors.k.shape } });
  const times = (factors: number[], value: number): number[] => factors.map((factor) => factor * value);
  const titled = (name: string, isOwn: boolean, relative = false): string =>
    `${name}${isOwn ? ", its own" : ""}${relative ? ", × largest catch" : ""}`;
  const [end, isLognormal] = [upperEnd(k), k.shape === "lognormal"];
  const sweeps: Record<string, Swept> = {
    "r prior variance": {
      label: titled("r prior variance", !!ownR),
      values: times([1 / 30, 0.1, 0.3, 1, 2, 4, 8], varianceOf(r)),
      under: (value) => change(!!ownR, { r: withVariance(r, value) }),
    },
    "K upper bound": {
      label: titled(isLognormal ? "97.5% point of K" : "K upper bound", !!ownK, end.relative),
      values: times([...(isLognormal ? [0.15, 0.3, 0.6] : [0.05, 0.1, 0.3]), 1, 3, 10, 30], end.value).filter(
        (value) => !isLognormal || value > 1.1 * lognormalRange(k)[0],
      ),
      under: (value) => changeK(withUpperEnd(k, value)),
    },
  };
  if (isLognormal)
    sweeps["K prior median"] = {
      label: titled("K prior median", !!ownK, k.median.relative),
      values: times([0.25, 0.4, 0.6, 1, 1.6, 2.5, 4], k.median.value),
      under: (value) => changeK({ ...k, median: { ...k.median, value } }),
    };
  if (model !== "M1")
    sweeps["CV among stocks"] = {
      label: "CV among stocks",
      values: [0.03, 0.06, 0.12, 0.2, 0.35, 0.6, 1],
      under: (value) => ({ cv: { min: value, max: value } }),
    };
  return sweeps;
}

export function Sweep({ subject }: { subject: Subject }): JSX.Element {
  const { settings } = useStore(useSession().workspace);
  const sweeps = sweepsFor(settings, subject.stock.name);
  const offered = Object.keys(sweeps);
  const [chosen, choose] = useState(offered[0]!);
  const name = offered.includes(chosen) ? chosen : offered[0]!;
  const swept = sweeps[name]!;
  const { label, values } = swept;
  const cases = values.map((value) =>
    caseOf(`${name} ${significant(value)}`, { ...settings, priors: { ...settings.priors, ...swept.under(value) } }),
  );
  const { job, fits, complete } = useStudy(() => cases, { about: `${name} ${subject.stock.name}` });
  const points = fits.flatMap(
    ({ results }, at) =>
      results?.snapshot.stocks
        .filter(({ stock }) => stock === subject.stock.name)
        .map((posterior) => ({ value: values[at]!, posterior })) ?? [],
  );
  return (
    <Section
      title="Sweep one prior"
      lead={
        <>
          The prior that this stock is under takes several values in turn. A flat line means that the result does not
          hang on it over that range. The short bars are twice the <Term of="Monte Carlo error" /> of the median, and
          the bands hold 50% and 95%.
        </>
      }
    >
      <JobBar label="Run the sweep" job={job} parts={fits}>
        <Choice label="Setting to sweep" value={name} options={offered} onChange={choose} />
      </JobBar>
      <div class="figures-grid small">
        {points.length > 0 &&
          QUANTITIES.map((quantity) => {
            const summaries = points.map(({ value, posterior }) => ({ value, ...posterior[quantity.key].summary }));
            const noise: Layer = {
              name: "Monte Carlo error",
              uprights: summaries.map(({ value, quantiles, quantileMcse }) => [
                value,
                quantiles[2] - 2 * quantileMcse[2],
                quantiles[2] + 2 * quantileMcse[2],
              ]),
              colour: "ink",
              width: 3,
            };
            return (
              <Figure
                key={quantity.key}
                title={of(`Sweep of ${quantity.name}`, subject)}
                stale={!complete}
                x={{ label, log: true, from: values[0]! / 1.2, to: values.at(-1)! * 1.2 }}
                y={axisOf(quantity, subject.unit)}
                layers={[
                  ...fan(
                    quantity.name,
                    summaries.map(({ value, quantiles }) => [value, quantiles]),
                    subject.colour,
                  ),
                  noise,
                ]}
              />
            );
          })}
      </div>
    </Section>
  );
}
