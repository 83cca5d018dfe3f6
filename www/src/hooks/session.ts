import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Engine } from "../engine/engine";
import type { Importer } from "../engine/importer";
import type { Tasks } from "../engine/tasks";
import type { Route } from "../state/route";
import { Store } from "../state/store";
import type { Workspace } from "../state/workspace";

/** What the page holds for now, and is no part of the project. */
export class PageState extends Store<{ notice: string | null; importer: Importer | null; stock: string | null }> {
  constructor() {
    super({ notice: null, importer: null, stock: null });
  }

  tell(notice: string | null): void {
    this.update({ notice });
  }

  review(importer: Importer | null): void {
    this.state.importer?.close();
    this.update({ importer });
  }

  /** The stock that the views of one stock show. */
  pick(stock: string): void {
    this.update({ stock });
  }
}

export interface Session {
  workspace: Workspace;
  engine: Engine;
  tasks: Tasks;
  route: Route;
  pageState: PageState;
}

export const SessionContext = createContext<Session>(null as never);

export function useSession(): Session {
  return useContext(SessionContext);
}
