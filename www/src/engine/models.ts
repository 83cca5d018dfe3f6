import type { Dataset } from "../settings/models";
import type { Problem, Settings } from "../settings/types";
import { CheckedModel, HeldData } from "../wasm/engine";
import { asProblem } from "./problems";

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

export function modelIfAny(data: Dataset, settings: Settings): CheckedModel | null {
  try {
    return checkedModel(data, settings);
  } catch (error) {
    asProblem(error);
    return null;
  }
}

export function problemWith(data: Dataset, settings: Settings): Problem | null {
  try {
    checkedModel(data, settings).free();
    return null;
  } catch (error) {
    return asProblem(error);
  }
}
