import { nounOf, withSymbols } from "../wasm/engine";
import { useSession } from "./session";

export interface Measure {
  /** "Biomass" or "Abundance". */
  noun: string;
  /** With B for N in its formulas, where the catch is a weight. */
  worded(this: void, text: string): string;
}

export function useMeasure(): Measure {
  const { unit } = useSession().workspace.state.about;
  return { noun: nounOf(unit), worded: (text) => (text.includes("N") ? withSymbols(text, unit) : text) };
}
