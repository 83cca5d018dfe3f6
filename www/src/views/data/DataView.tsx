import type { JSX } from "preact";
import { useSession } from "../../hooks/session";
import { useStore } from "../../hooks/useStore";
import { KeptProjects } from "./KeptProjects";
import { NewData } from "./NewData";
import { OpenData } from "./OpenData";

export default function DataView(): JSX.Element {
  const importer = useStore(useSession().pageState).importers.assessment;
  return (
    <div class="view alone">
      {importer ? (
        <NewData importer={importer} />
      ) : (
        <>
          <OpenData />
          <KeptProjects />
        </>
      )}
    </div>
  );
}
