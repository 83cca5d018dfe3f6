import type { JSX } from "preact";
import { Blocks } from "../../components/Blocks";
import { Section } from "../../components/Section";
import { usePicked } from "../../components/usePicked";
import { useExamined } from "../../hooks/useTasks";
import type { Block } from "../../state/types";
import { Grid } from "./Grid";
import { Sweep } from "./Sweep";

export default function SensitivityView(): JSX.Element {
  const subject = usePicked();
  const influence = useExamined<Block[]>({ kind: "influence", stock: subject.stock.name });
  return (
    <>
      {subject.picker}
      <Grid subject={subject} />
      <Section
        title="Which prior matters?"
        lead="Each prior is made half and twice as strong, by reweighting the present draws."
      >
        <Blocks of={influence} />
      </Section>
      <Sweep subject={subject} />
    </>
  );
}
