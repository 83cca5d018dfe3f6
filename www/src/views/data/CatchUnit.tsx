import type { JSX } from "preact";
import { TextBox } from "../../components/inputs";
import { nounOf } from "../../wasm/engine";

export function CatchUnit({ unit, onChange }: { unit: string; onChange: (unit: string) => unknown }): JSX.Element {
  return (
    <div class="job">
      <label class="choice">
        Unit of the catch
        <TextBox value={unit} onChange={onChange} />
      </label>
      <span class="hint">
        {nounOf(unit) === nounOf("t")
          ? "Taken for a weight, so results are in biomass. For a count, write “fish” or “thousand sharks”."
          : "A count, so results are in abundance."}
      </span>
    </div>
  );
}
