import type { Dataset, Problem, Settings } from "../settings/types";
import { CheckedModel, HeldData } from "../wasm/shoal";

let held: { data: Dataset; inside: HeldData } | undefined;

/** The caller frees the model. Throws a `Problem` if the settings define none. */
export function checkedModel(data: Dataset, settings: Settings): CheckedModel {
  if (held?.data !== data) {
    const inside = new HeldData(data);
    held?.inside.free();
    held = { data, inside };
  }
  return new CheckedModel(held.inside, settings);
}

/** The engine throws bad input as a plain object. Anything else is a crash, and is thrown on. */
export function asProblem(error: unknown): Problem {
  if (typeof error === "object" && error && "setting" in error) return error as Problem;
  throw error;
}

export function problemWith(data: Dataset, settings: Settings): Problem | null {
  try {
    checkedModel(data, settings).free();
    return null;
  } catch (error) {
    return asProblem(error);
  }
}
