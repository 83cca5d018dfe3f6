import { Store } from "./store";

export const ASSESSMENT_VIEWS = {
  explore: "Explore",
  data: "Data",
  status: "Status",
  sensitivity: "Sensitivity",
  checks: "Checks",
  projections: "Projections",
  methods: "Methods",
};
export const OTHER_VIEWS = { combine: "Combine", gillnet: "Gillnet", lesson: "Lesson" };
export type View = keyof typeof ASSESSMENT_VIEWS | keyof typeof OTHER_VIEWS;

export interface RouteState {
  view: View;
  step: number;
  present: boolean;
  embed: boolean;
}

export function fragment(): URLSearchParams {
  return new URLSearchParams(location.hash.slice(1));
}

function read(): RouteState {
  const parameters = fragment();
  const view = parameters.get("view") ?? "";
  return {
    view: Object.hasOwn({ ...ASSESSMENT_VIEWS, ...OTHER_VIEWS }, view) ? (view as View) : "explore",
    step: Math.min(8, Math.max(1, Math.floor(Number(parameters.get("step"))) || 1)),
    present: parameters.get("present") === "1",
    embed: parameters.get("embed") === "1",
  };
}

/** Where in the page the user is. It lives in the address's fragment, which no server sees. */
export class Route extends Store<RouteState> {
  constructor() {
    super(read());
    window.addEventListener("hashchange", () => this.update(read()));
  }

  href(change: Partial<RouteState>, project?: string): string {
    const { view, step, present, embed } = { ...this.state, ...change };
    const parts = [`view=${view}`, view === "lesson" && `step=${step}`, present && "present=1", embed && "embed=1"];
    return `#${[...parts, project && `p=${project}`].filter(Boolean).join("&")}`;
  }

  go(change: Partial<RouteState>): void {
    location.hash = this.href(change);
    this.update(read());
  }
}
