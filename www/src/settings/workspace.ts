import { Store, same } from "./store";
import type { About, Catalogue, Dataset, Example, Priors, Problem, Scenario, Settings } from "./types";

export interface WorkspaceState {
  example: About;
  data: Dataset;
  settings: Settings;
  /** The scenario chosen last. Resets lead back to it. */
  scenario: Scenario;
}

export type Check = (data: Dataset, settings: Settings) => Problem | null;

function opened(example: Example): WorkspaceState {
  return { example: example.about, data: example.data, settings: example.settings, scenario: "S1" };
}

/** What the user has chosen. It only ever holds settings that the engine accepts. */
export class Workspace extends Store<WorkspaceState> {
  constructor(
    readonly catalogue: Catalogue,
    private readonly check: Check,
  ) {
    super(opened(catalogue.examples[0]!));
  }

  openExample(name: string): void {
    const example = this.catalogue.examples.find((candidate) => candidate.about.name === name);
    if (example) this.update(opened(example));
  }

  /** Makes the change, or leaves everything as it is and says why. */
  change(change: Partial<Settings>, also: Partial<WorkspaceState> = {}): Problem | null {
    const settings = { ...this.state.settings, ...change };
    const problem = this.check(this.state.data, settings);
    if (!problem) this.update({ ...also, settings });
    return problem;
  }

  changePriors(change: Partial<Priors>): Problem | null {
    return this.change({ priors: { ...this.state.settings.priors, ...change } });
  }

  chooseScenario(scenario: Scenario): Problem | null {
    return this.change({ priors: this.priorsOf(scenario) }, { scenario });
  }

  /** The priors that resets lead back to. */
  get basePriors(): Priors {
    return this.priorsOf(this.state.scenario);
  }

  /** The scenario that the present priors amount to, if any. */
  get exactScenario(): Scenario | undefined {
    return this.catalogue.scenarios.find(([name]) => same(this.priorsOf(name), this.state.settings.priors))?.[0];
  }

  /** Scenarios leave the shape of K's prior alone. */
  private priorsOf(scenario: Scenario): Priors {
    const present = this.state.settings.priors;
    const priors = this.catalogue.scenarios.find(([name]) => name === scenario)?.[1] ?? present;
    return { ...priors, k: { ...priors.k, shape: present.k.shape } };
  }
}
