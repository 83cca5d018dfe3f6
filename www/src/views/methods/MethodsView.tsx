import type { JSX } from "preact";
import { Drawn, labelled } from "../../components/Drawn";
import { JobBar } from "../../components/JobBar";
import { Section } from "../../components/Section";
import { type Subject, usePicked } from "../../components/usePicked";
import { useSession } from "../../hooks/session";
import { useStore } from "../../hooks/useStore";
import { useJob, useStudy } from "../../hooks/useStudy";
import { useOrders } from "../../hooks/useTasks";
import { useToolkit } from "../../hooks/useToolkit";
import { Classical } from "./Classical";
import { Hayes } from "./Hayes";

export default function MethodsView(): JSX.Element {
  const subject = usePicked();
  return (
    <>
      {subject.picker}
      <Comparison subject={subject} />
      <Classical subject={subject} />
      <Hayes />
    </>
  );
}

function Comparison({ subject }: { subject: Subject }): JSX.Element {
  const { data: stocks, settings, project } = useStore(useSession().workspace);
  const { stock } = subject;
  const toolkit = useToolkit();
  const estimators = toolkit.classicalMethods();
  const { job, fits, complete } = useStudy(useJob("methods"), (made) => made.bayesianMethods(stock.name), {
    about: stock.name,
  });
  const classical = useOrders(
    job[0]
      ? estimators.map(([, errors]) => ({
          task: {
            kind: "estimate",
            of: { stocks, settings, stock: stock.name, estimator: { ...project.estimator, errors } },
          },
        }))
      : [],
  );
  const stale = !complete || !classical.every(({ done }) => done);
  const parts = [
    ...classical.map(({ done, problem }, at) => ({ done, label: estimators[at]![0], flaw: problem?.message ?? null })),
    ...fits,
  ];
  return (
    <Section
      title="Does the method matter?"
      lead="One stock by least squares (LS), by maximum likelihood (ML), and by three Bayesian models under the present priors."
    >
      <JobBar label="Compare the five methods" job={job} parts={parts} />
      {job[0] && (
        <Drawn
          of={{ methods: { classical: classical.map(({ outcome }) => outcome), bayesian: labelled(fits) } }}
          {...{ subject, stale }}
        />
      )}
    </Section>
  );
}
