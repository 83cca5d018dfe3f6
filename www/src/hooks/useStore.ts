import { useLayoutEffect, useState } from "preact/hooks";
import type { Store } from "../state/store";

/** The store's present state; the component is drawn again when it changes. */
export function useStore<State>(store: Store<State>): State {
  const [, setSeen] = useState(store.state);
  useLayoutEffect(() => store.subscribe(() => setSeen(store.state)), [store]);
  return store.state;
}
