import type { JSX } from "preact";
import { Blocks } from "../../components/Blocks";
import { PlanControls } from "../../components/PlanControls";
import { Section } from "../../components/Section";
import { usePicked } from "../../components/usePicked";
import { useSession } from "../../hooks/session";
import { useStore } from "../../hooks/useStore";
import { useExamined } from "../../hooks/useTasks";
import type { Block } from "../../state/types";

export default function ProjectionsView(): JSX.Element {
  const { stock, picker } = usePicked();
  const { plan } = useStore(useSession().workspace).project;
  const projection = useExamined<Block[]>({ kind: "projection", stock: stock.name, plan });
  return (
    <Section
      title="Projections"
      lead="Each posterior draw is run forward, with its process error, under the fishing that you choose."
    >
      {picker}
      <PlanControls />
      <Blocks of={projection} />
    </Section>
  );
}
