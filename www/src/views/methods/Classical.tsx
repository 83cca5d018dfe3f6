/** One stock by least squares or maximum likelihood, with its profiles and its bootstrap. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { type TableCell, remark } from "../../charts/cells";
import { decimals, intervalOf, significant } from "../../charts/format";
import { Blocks } from "../../components/Blocks";
import { Drawn } from "../../components/Drawn";
import { Fields } from "../../components/Fields";
import { TableFigure } from "../../components/Figure";
import { Choice, Tick } from "../../components/inputs";
import { JobBar } from "../../components/JobBar";
import { PlanControls } from "../../components/PlanControls";
import { Section, Waiting } from "../../components/Section";
import { Slider } from "../../components/Slider";
import { Term } from "../../components/Term";
import { type Subject, of } from "../../components/usePicked";
import { useSession } from "../../hooks/session";
import { MadeFrom } from "../../hooks/stamp";
import { useStore } from "../../hooks/useStore";
import { useOrders, useTask } from "../../hooks/useTasks";
import { REPLICATES } from "../../state/constants";
import { entriesOf } from "../../state/store";
import type { Classical as Fit, Estimator, Estimates } from "../../state/types";

const NAMES: Record<keyof Estimates<number>, string> = {
  r: "r",
  k: "K",
  initialDepletion: "initial_depletion",
  depletion: "depletion",
  msy: "MSY",
  nMsy: "Nmsy",
  fMsy: "Fmsy",
  nRatio: "N/Nmsy",
  fRatio: "F/Fmsy",
};
const BOOTSTRAP_ENDS = ["Bootstrap from", "Bootstrap to"];

function Controls({ subject }: { subject: Subject }): JSX.Element {
  const { workspace } = useSession();
  const {
    project: { estimator },
    settings: { production },
  } = useStore(workspace);
  const set = (change: Partial<Estimator>): ReturnType<typeof workspace.edit> =>
    workspace.edit({ estimator: { ...estimator, ...change } });
  const weight = (name: string, value: number): { message: string } | null =>
    value >= 1e-6 && value <= 1e6
      ? set({ weights: [...estimator.weights.filter(([other]) => other !== name), [name, value]] })
      : { message: "A weight must be from 0.000001 to a million." };
  return (
    <>
      <div class="knobs">
        <Choice
          label="Errors"
          value={estimator.errors}
          onChange={(errors) => set({ errors })}
          options={{
            "per-index": "a variance for each index",
            common: "least squares",
            "inverse-variance": "least squares, by 1/variance",
          }}
        />
        <Choice<string>
          label="Production curve"
          value={production.family}
          onChange={(family) =>
            workspace.change({ production: family === "fox" ? { family } : { family: "schaefer" } })
          }
          options={{
            schaefer: "Schaefer",
            fox: "Fox",
            ...(production.family === "pella-tomlinson" && { "pella-tomlinson": "Pella-Tomlinson" }),
          }}
        />
        <Tick checked={estimator.initialDepletion === null} onChange={(on) => set({ initialDepletion: on ? null : 1 })}>
          Estimate the initial depletion
        </Tick>
        {estimator.initialDepletion !== null && (
          <Slider
            label="Initial depletion"
            range={[0.05, 1]}
            value={estimator.initialDepletion}
            initial={1}
            onChange={(initialDepletion) =>
              initialDepletion >= 0.01 && initialDepletion <= 1
                ? set({ initialDepletion })
                : { message: "This must be from 0.01 to 1." }
            }
          />
        )}
      </div>
      {estimator.errors === "common" && (
        <Fields
          title="Weights"
          idle={subject.stock.indices.length > 1 ? undefined : "A stock with one index has nothing to weigh."}
          fields={subject.stock.indices.map(({ name }) => ({
            label: name,
            value: new Map(estimator.weights).get(name) ?? 1,
            onChange: (value) => weight(name, value),
          }))}
        />
      )}
    </>
  );
}

export function Classical({ subject }: { subject: Subject }): JSX.Element {
  const {
    data: stocks,
    settings,
    project: { estimator, plan },
    about,
  } = useStore(useSession().workspace);
  const { stock, unit, place } = subject;
  // Priors have no effect here, so a change of them must not start anything again.
  const { opening } = useSession().workspace.catalogue;
  const fit: Fit = {
    stocks,
    estimator,
    stock: stock.name,
    settings: { ...settings, model: "M1", priors: opening.base, statusPriors: [] },
  };
  const { outcome, stale, problem } = useTask({ kind: "estimate", of: fit }, stock.name);
  const job = useState(false);
  const [bootstrap] = useOrders(job[0] ? [{ task: { kind: "bootstrap", of: fit } }] : []);
  const resampled = bootstrap?.outcome;
  const future = useTask(
    resampled && bootstrap.done ? { kind: "rebuild", of: fit, starts: resampled.starts, plan, unit, place } : null,
    resampled,
  );
  const count = (resampled?.fits ?? 0) + (resampled?.failed ?? 0);
  const made = {
    data: about.title,
    settings: {
      ...{ estimator, production: settings.production, switchedOff: settings.switchedOff },
      seed: settings.seed,
    },
  };
  const end = (value: number | null | undefined): TableCell =>
    value === null ? remark("open") : [value, significant(value ?? NaN)];
  return (
    <MadeFrom.Provider value={made}>
      <Section
        title="Least squares and maximum likelihood"
        lead={
          <>
            No priors and no <Term of="process error" />: the one path that fits the indices best.
          </>
        }
      >
        <Controls subject={subject} />
        {!outcome ? (
          <Waiting problem={problem} />
        ) : (
          <>
            {outcome.warning && <p class="finding warning">{outcome.warning}</p>}
            {outcome.unused && <p class="hint warning">{outcome.unused}</p>}
            <Drawn of={{ profiles: { fit: outcome } }} {...{ subject, stale }} />
            <JobBar
              label={`Bootstrap ${significant(REPLICATES, 6)} times`}
              job={job}
              parts={Array.from({ length: job[0] ? 100 : 0 }, (_, at) => ({
                done: !!bootstrap?.done || at < (100 * count) / REPLICATES,
              }))}
            />
            {bootstrap?.problem && <Waiting problem={bootstrap.problem} />}
            <TableFigure
              title={of("Estimates", subject)}
              stale={stale}
              columns={["Quantity", "Estimate", "Profile from", "Profile to", ...(resampled ? BOOTSTRAP_ENDS : [])]}
              rows={entriesOf(NAMES).map(([key, name], at) => {
                const profile = outcome.profiles.find(({ quantity }) => quantity === name);
                return [
                  name.replace("_", " "),
                  end(outcome.optimum.values[key]),
                  end(profile?.lower),
                  end(profile?.upper),
                  ...(resampled ? intervalOf(resampled.values[at]![1]).map(end) : []),
                ];
              })}
              note={
                <>
                  95% intervals from the <Term of="profile likelihood" /> and, once it is run, the{" "}
                  <Term of="bootstrap" />. <Term of="AICc" /> is {decimals(outcome.optimum.aicc, 1)}.
                  {resampled &&
                    ` Of ${significant(count, 6)} refits, ${resampled.failed} failed and are left out, and ${resampled.atLimit} ended at a limit of the search.`}
                </>
              }
            />
            <Drawn of={{ paths: { fit: outcome, bootstrap: resampled ?? null } }} {...{ subject, stale }} />
            {bootstrap?.done && resampled && <PlanControls />}
            {future.outcome && <Blocks of={future} />}
          </>
        )}
      </Section>
    </MadeFrom.Provider>
  );
}
