import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { useSession } from "../../hooks/session";
import { useRefusal } from "../../hooks/useRefusal";
import { useStore } from "../../hooks/useStore";
import { SCENARIOS } from "../../state/models";

/** Named sets of priors, each with its production curve, which join the grid as further rows. */
export function OwnScenarios(): JSX.Element {
  const { workspace } = useSession();
  const {
    project: { scenarios },
    settings,
  } = useStore(workspace);
  const refusal = useRefusal();
  const [typed, setTyped] = useState("");
  const allBut = (name: string): typeof scenarios => scenarios.filter((other) => other.name !== name);
  function keep(event: Event): void {
    event.preventDefault();
    const name = typed.trim();
    if (!name || Object.hasOwn(SCENARIOS, name))
      return refusal.report({ message: "Give the scenario a name other than S1 to S7." });
    refusal.report(
      workspace.edit({
        scenarios: [...allBut(name), { name, priors: settings.priors, production: settings.production }],
      }),
    );
    setTyped("");
  }
  return (
    <form class="job" onSubmit={keep}>
      <input
        type="text"
        aria-label="Name of your scenario"
        placeholder="Name of your scenario"
        maxLength={40}
        value={typed}
        onInput={(event) => setTyped(event.currentTarget.value)}
      />
      <button>Add the present priors to the grid</button>
      <span class="hint">With the production curve. Every row has the data now in use.</span>
      {scenarios.map(({ name, priors, production }) => (
        <span key={name} class="chip">
          <button
            type="button"
            class="link"
            title="Use these priors and this production curve"
            onClick={() => refusal.report(workspace.change({ priors, production: production ?? settings.production }))}
          >
            {name}
          </button>
          <button
            type="button"
            class="link"
            aria-label={`Remove ${name}`}
            onClick={() => workspace.edit({ scenarios: allBut(name) })}
          >
            ×
          </button>
        </span>
      ))}
      {refusal.message}
    </form>
  );
}
