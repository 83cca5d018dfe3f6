import type { Toolkit } from "../../engine/wasm";
import type { Dataset } from "../../state/models";
import type { Source, Stock } from "../../state/types";

/** Those of an example, or the user's own. The assessment's follow its settings too, and are asked of a study. */
export function indicesOf(toolkit: Toolkit, source: Source<Stock>): Dataset {
  return source.kind === "example" ? toolkit.exampleIndices(source.name) : source.kind === "own" ? source.items : [];
}
