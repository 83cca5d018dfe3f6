import type { JSX } from "preact";
import { Blocks } from "../../components/Blocks";
import { Section } from "../../components/Section";
import { usePicked } from "../../components/usePicked";
import { useExamined } from "../../hooks/useTasks";
import type { Block } from "../../state/types";

export default function StatusView(): JSX.Element {
  const { stock, picker } = usePicked();
  const summary = useExamined<Block[]>({ kind: "status" });
  const figures = useExamined<Block[]>({ kind: "status-figures", stock: stock.name });
  if (!summary.outcome) return <Blocks of={summary} />;
  return (
    <>
      <Section title="Stock status">
        <Blocks of={summary} />
      </Section>
      {picker}
      <Blocks of={figures} />
    </>
  );
}
