import type { ComponentChildren, JSX } from "preact";
import type { Problem } from "../state/types";

export function Section({
  title,
  lead,
  children,
}: {
  title: string;
  lead?: ComponentChildren;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <section class="part" aria-label={title}>
      <h2>{title}</h2>
      {lead && <p class="lead">{lead}</p>}
      {children}
    </section>
  );
}

/** Stands in for a result that is not there yet, or will not come. */
export function Waiting({ problem }: { problem?: Pick<Problem, "message"> | null }): JSX.Element {
  return problem ? (
    <p class="refusal" role="alert">
      {problem.message}
    </p>
  ) : (
    <p class="waiting" data-busy>
      Working…
    </p>
  );
}
