import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Drawn } from "../../components/Drawn";
import { Choice } from "../../components/inputs";
import { JobBar } from "../../components/JobBar";
import { Section } from "../../components/Section";
import type { Subject } from "../../components/usePicked";
import { useSession } from "../../hooks/session";
import { useStore } from "../../hooks/useStore";
import { useJob, useStudy } from "../../hooks/useStudy";
import { study, useToolkit } from "../../hooks/useToolkit";
import type { Case, Headline } from "../../state/types";
import type { Study } from "../../wasm/toolkit";

/** The last choice is kept, so that a return to the view finds the same sweep. */
let lastChosen = "";

export function Sweep({ subject, headline }: { subject: Subject; headline: Headline }): JSX.Element {
  const toolkit = useToolkit();
  const state = useStore(useSession().workspace);
  const [chosen, choose] = useState(lastChosen);
  lastChosen = chosen;
  const sweeps = study(toolkit, state, (made) => made.sweeps(subject.stock.name));
  const { name, label, present } = sweeps.find(({ name }) => name === chosen) ?? sweeps[0]!;
  const steps = (made: Study): (Case & { value: number })[] =>
    made.sweepCases(subject.stock.name, name).map(([value, one]) => ({ ...one, value }));
  const { job, fits, complete } = useStudy(useJob("sweep"), steps, {
    about: `${name} ${subject.stock.name}`,
    terms: state.project.advice,
  });
  return (
    <Section
      title="Sweep one prior"
      lead="The prior that this stock is under takes several values in turn. A flat line means that the result does not hang on it over that range. The first chart has the result that is picked above."
    >
      <JobBar label="Run the sweep" job={job} parts={fits}>
        <Choice label="Setting to sweep" value={name} options={sweeps.map(({ name }) => name)} onChange={choose} />
      </JobBar>
      <Drawn
        of={{ sweep: { label, present, headline, steps: fits.map(({ value, results }) => [value, results]) } }}
        subject={subject}
        stale={!complete}
      />
    </Section>
  );
}
