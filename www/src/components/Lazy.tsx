import type { ComponentType, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { NOT_LOADED } from "../engine/problems";

/** A component that is fetched when it is first shown, and so is no part of the first view. */
export function lazy<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
): (props: Props) => JSX.Element | null {
  let Loaded: ComponentType<Props> | undefined;
  return function Lazy(props) {
    const [failed, setFailed] = useState<boolean | null>(null);
    useEffect(() => {
      if (Loaded) return;
      load().then(
        (component) => ((Loaded = component), setFailed(false)),
        () => setFailed(true),
      );
    }, []);
    if (Loaded) return <Loaded {...props} />;
    return failed ? (
      <p class="refusal">{NOT_LOADED}</p>
    ) : (
      <p class="hint" data-busy>
        Loading…
      </p>
    );
  };
}
