import type { JSX } from "preact";
import type { Design } from "../../state/types";
import type { Workspace } from "../../state/workspace";
import { Slider } from "../Slider";

const CONTROLS = [
  ["stocks", "Stocks", [1, 30], 1],
  ["spread", "True spread of r", [0, 0.6], 0.01],
  ["years", "Years", [10, 100], 1],
  ["noise", "Index noise", [0.02, 0.8], 0.01],
  ["processSd", "Process noise", [0, 0.2], 0.01],
] as const;

export function Simulation({ workspace, design }: { workspace: Workspace; design: Design }): JSX.Element {
  const set = (change: Partial<Design>): ReturnType<Workspace["edit"]> =>
    workspace.edit({ source: { kind: "simulated", design: { ...design, ...change } } });
  const usual = workspace.catalogue.design;
  return (
    <fieldset class="simulation">
      <legend>The simulation</legend>
      {CONTROLS.map(([key, label, range, step]) => (
        <Slider
          key={key}
          {...{ label, step }}
          range={[...range]}
          value={design[key]}
          initial={usual[key]}
          onChange={(value) => set({ [key]: step === 1 ? Math.max(0, Math.round(value)) : value })}
        />
      ))}
      {design.firstStockYears !== null && <p class="hint">From the lesson: A has {design.firstStockYears} surveys.</p>}
      {design.secondStockR !== null && <p class="hint">From the lesson: B’s true r is {design.secondStockR}.</p>}
      <button onClick={() => set({ seed: design.seed + 1, firstStockYears: null, secondStockR: null })}>
        Simulate again
      </button>
    </fieldset>
  );
}
