import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";

/** What is folded away is not drawn, so it costs nothing while a slider moves. */
export function Fold({ title, children }: { title: string; children: () => ComponentChildren }): JSX.Element {
  const [open, setOpen] = useState(false);
  return (
    <details class="fold" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{title}</summary>
      {open && children()}
    </details>
  );
}
