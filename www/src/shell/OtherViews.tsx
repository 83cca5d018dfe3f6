import type { JSX } from "preact";
import type { Toolkit } from "../engine/wasm";
import type { View } from "../state/route";
import { ChecksView } from "../views/checks/ChecksView";
import { ProjectionView } from "../views/projections/ProjectionsView";
import { SensitivityView } from "../views/sensitivity/SensitivityView";
import { StatusView } from "../views/status/StatusView";
import { DataView } from "../views/data/DataView";
import { Lesson } from "../views/lesson/LessonView";
import { CombineView } from "../views/combine/CombineView";
import { GillnetView } from "../views/gillnet/GillnetView";
import { MethodsView } from "../views/methods/MethodsView";
import { useSession } from "../hooks/session";
import { StatusLine } from "../components/StatusLine";
import { ToolkitContext } from "../hooks/useToolkit";
import { useStore } from "../hooks/useStore";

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
