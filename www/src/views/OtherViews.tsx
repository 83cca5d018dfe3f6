import type { JSX } from "preact";
import type { Toolkit } from "../engine/wasm";
import type { View } from "../settings/route";
import { ChecksView } from "./assessment/ChecksView";
import { ProjectionView } from "./assessment/ProjectionView";
import { SensitivityView } from "./assessment/SensitivityView";
import { StatusView } from "./assessment/StatusView";
import { DataView } from "./data/DataView";
import { Lesson } from "./lesson/Lesson";
import { CombineView } from "./others/CombineView";
import { GillnetView } from "./others/GillnetView";
import { MethodsView } from "./others/MethodsView";
import { useSession } from "./session";
import { StatusLine } from "./StatusLine";
import { ToolkitContext } from "./useToolkit";
import { useStore } from "./useStore";

const BESIDE_THE_PRIORS: Partial<Record<View, () => JSX.Element>> = {
  status: StatusView,
  sensitivity: SensitivityView,
  checks: ChecksView,
  projections: ProjectionView,
  methods: MethodsView,
};
const ON_THEIR_OWN: Partial<Record<View, () => JSX.Element>> = {
  data: DataView,
  combine: CombineView,
  gillnet: GillnetView,
  lesson: Lesson,
};

export function OtherViews({ toolkit }: { toolkit: Toolkit }): JSX.Element {
  const { view } = useStore(useSession().route);
  const [Beside, Own] = [BESIDE_THE_PRIORS[view], ON_THEIR_OWN[view]];
  return (
    <ToolkitContext.Provider value={toolkit}>
      {Own && <Own />}
      {Beside && (
        <div class="view">
          <StatusLine />
          <Beside />
        </div>
      )}
    </ToolkitContext.Provider>
  );
}
