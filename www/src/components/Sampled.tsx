/** What the combined index and the gillnet view share. */
import type { JSX } from "preact";
import { decimals, significant } from "../charts/format";
import { useSession } from "../hooks/session";
import type { Shown } from "../hooks/useTasks";
import type { Progress, Source } from "../state/types";
import { Fold } from "./Fold";
import { DropZone } from "./import/DropZone";
import { Choice } from "./inputs";

export function isUnreliable({ outcome, stale }: Shown<{ progress: Progress }>): boolean {
  return stale || outcome?.progress.stage === "gave-up";
}

interface StatusProps {
  shown: Shown<{ progress: Progress }>;
  /** Whether fits that it is compared with are still being sampled. */
  othersPending?: boolean;
  /** Whether its result is, although it converged. */
  withheld?: boolean;
  /** What more sampling cannot settle. */
  unsettled?: string | null | undefined;
}

export function SampledStatus({ shown, othersPending, withheld, unsettled }: StatusProps): JSX.Element {
  const progress = shown.stale ? undefined : shown.outcome?.progress;
  const [state, word, sentence] = shown.problem
    ? ["failed", "No fit.", shown.problem.message]
    : !progress
      ? ["sampling", "Sampling.", "Faded figures are not reliable yet."]
      : progress.stage === "gave-up"
        ? ["failed", "Not converged.", "Do not rely on these figures."]
        : withheld
          ? ["failed", "Not acceptable.", "Do not rely on these figures."]
          : unsettled
            ? ["ready", "Ready, with doubts.", unsettled]
            : !shown.done
              ? ["ready", "Ready.", "Medians are reliable; the tails are still sharpening."]
              : othersPending
                ? ["ready", "Ready.", "The comparisons are still sampling."]
                : ["ready", "Settled.", "Little sampling noise is left."];
  return (
    <div class="status" data-fit={state}>
      <p role="status">
        <span class="lamp" aria-hidden="true" />
        <strong>{word}</strong> {sentence}
      </p>
      <span class="diagnostics">
        {progress && `ESS ${significant(Math.floor(progress.ess), 6)} · R-hat ${decimals(progress.rhat, 3)}`}
      </span>
    </div>
  );
}

export function titleOf(source: Source<unknown>, examples: Record<string, string>): string {
  return source.kind === "example" ? (examples[source.name] ?? source.name) : "title" in source ? source.title : "";
}

interface SourceProps {
  source: Source<unknown>;
  title: string;
  examples: Record<string, string>;
  /** What a table of own data must have. */
  needs: string;
  onExample(name: string): unknown;
  onEdit(): void;
}

export function SourceControls(props: SourceProps): JSX.Element {
  const { source, title, examples, needs } = props;
  const { pageState } = useSession();
  const own: Record<string, string> = source.kind === "example" ? {} : { "": title };
  return (
    <fieldset>
      <legend>Data</legend>
      <Choice<string>
        label="Data set"
        value={source.kind === "example" ? source.name : ""}
        options={{ ...examples, ...own }}
        onChange={(name) => {
          if (name) props.onExample(name);
          if (name && source.kind === "own") pageState.tell(`“${title}” stays in Data, under Your last projects.`);
        }}
      />
      <Fold title="Load your own, or edit these">
        {() => (
          <>
            <p class="hint">{needs}</p>
            <DropZone more />
            {source.kind !== "withheld" && <button onClick={() => props.onEdit()}>Edit these data</button>}
          </>
        )}
      </Fold>
    </fieldset>
  );
}

export const WITHHELD = { message: "The link has the settings, but not the data. Load the same files." };
