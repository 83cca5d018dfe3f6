import type { JSX } from "preact";
import { keptLabel } from "../../components/keptLabel";
import { Section } from "../../components/Section";
import { useSession } from "../../hooks/session";
import { useStore } from "../../hooks/useStore";
import { MOST_KEPT } from "../../state/shelf";

export function KeptProjects(): JSX.Element | null {
  const { workspace, keeper, route } = useSession();
  useStore(workspace);
  const earlier = useStore(keeper.shelf).kept.filter(({ key }) => key !== keeper.openKey);
  if (earlier.length === 0 || route.state.embed) return null;
  return (
    <Section
      title="Your last projects"
      lead={`This browser keeps the last ${MOST_KEPT}, and older ones that have runs. To be safe, save a project under Share.`}
    >
      {earlier.map((kept) => {
        const label = keptLabel(kept, workspace.catalogue);
        return (
          <p key={kept.key} class="job">
            <button aria-label={`Open ${label}`} onClick={() => void keeper.openKept(kept.key)}>
              Open
            </button>
            {label}
            <button class="link" aria-label={`Forget ${label}`} onClick={() => keeper.shelf.forget(kept.key)}>
              Forget
            </button>
          </p>
        );
      })}
    </Section>
  );
}
