import type { JSX } from "preact";
import { Blocks } from "../../components/Blocks";
import { Section } from "../../components/Section";
import { usePicked } from "../../components/usePicked";
import { Verdict } from "../../components/Verdict";
import { useSession } from "../../hooks/session";
import { useRuns } from "../../hooks/useRuns";
import { useStore } from "../../hooks/useStore";
import { useExamined } from "../../hooks/useTasks";
import type { Block } from "../../state/types";

export default function StatusView(): JSX.Element {
  const { stock, picker } = usePicked();
  const summary = useExamined<Block[]>({ kind: "status" });
  const figures = useExamined<Block[]>({ kind: "status-figures", stock: stock.name });
  const members = useStore(useSession().workspace).project.runs.filter(({ weight }) => weight > 0);
  const ensemble = useRuns(members, stock.name, "status");
  if (!summary.outcome) return <Blocks of={summary} />;
  return (
    <>
      <Section title="Stock status">
        <Blocks of={summary} />
      </Section>
      {picker}
      <Verdict stock={stock.name} />
      <Blocks of={figures} />
      {members.length > 0 && (
        <Section title="Status of the ensemble">
          <Blocks of={ensemble} />
        </Section>
      )}
    </>
  );
}
