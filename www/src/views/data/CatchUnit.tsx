import type { JSX } from "preact";
import { nounOf } from "../../wasm/engine";

export function CatchUnit({ unit, onChange }: { unit: string; onChange: (unit: string) => unknown }): JSX.Element {
  return (
    <div class="job">
      <label class="choice">
        Unit of the catch
        <input
          type="text"
          maxLength={60}
          value={unit}
          onChange={(event) => onChange(event.currentTarget.value.trim())}
        />
      </label>
      <span class="hint">
        {nounOf(unit) === nounOf("t")
          ? "Taken for a weight, so results are in biomass. For a count, write “fish” or “thousand sharks”."
          : "A count, so results are in abundance."}
      </span>
    </div>
  );
}
