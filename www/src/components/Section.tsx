import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { list } from "../charts/format";
import type { Problem } from "../state/types";

export function Section({
  title,
  lead,
  children,
}: {
  title: string;
  lead?: ComponentChildren;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <section class="part" aria-label={title}>
      <h2>{title}</h2>
      {lead && <p class="lead">{lead}</p>}
      {children}
    </section>
  );
}

/** Stands in for a result that is not there yet, or will not come. */
export function Waiting({ problem }: { problem?: Pick<Problem, "message"> | null }): JSX.Element {
  return problem ? (
    <p class="refusal" role="alert">
      {problem.message}
    </p>
  ) : (
    <p class="waiting" data-busy>
      Working…
    </p>
  );
}

export type Switch = [running: boolean, set: (running: boolean) => void];

export function useSwitch(): Switch {
  return useState(false);
}

interface JobProps {
  /** What the button that starts it says. */
  label: string;
  job: Switch;
  parts: { done: boolean; label?: string; flaw?: string | null; failing?: string[] }[];
  /** What to say once it is done. */
  doneHint?: string;
  children?: ComponentChildren;
}

/** Starts and cancels a long job, which then follows the settings. */
export function JobBar({ label, job: [running, setRunning], parts, doneHint, children }: JobProps): JSX.Element {
  const [done, flawed] = [parts.filter((part) => part.done).length, parts.filter((part) => part.flaw)];
  const failed = parts.filter(({ failing }) => failing?.length);
  const busy = running && done < parts.length;
  return (
    <>
      <div class="job" data-job={!running ? "idle" : busy ? "running" : "done"}>
        <button class={running ? "" : "primary"} onClick={() => setRunning(!running)}>
          {!running ? label : busy ? "Cancel" : "Close"}
        </button>
        {busy && <progress aria-label={label} max={parts.length} value={done} />}
        {running && (
          <span class="hint">
            {busy ? `${done} of ${parts.length}` : (doneHint ?? "Done. It runs again when a setting changes.")}
          </span>
        )}
        {children}
      </div>
      {flawed.length > 0 && (
        <p class="hint warning">
          Left out:{" "}
          {flawed
            .slice(0, 4)
            .map((part) => `${part.label ?? "one fit"}. ${part.flaw}`)
            .join(" ")}
          {flawed.length > 4 && ` And ${flawed.length - 4} more.`}
        </p>
      )}
      {failed.length > 0 && (
        <p class="hint warning">
          {failed.length > 4
            ? `In ${failed.length} of these fits`
            : `In ${list(failed.map(({ label }) => label ?? ""))}`}
          , the fit of {list([...new Set(failed.flatMap(({ failing }) => failing ?? []))])} is implausible or has no
          sustainable yield.
        </p>
      )}
    </>
  );
}

interface ChoiceProps<Key extends string> {
  label: string;
  value: Key;
  options: Key[] | Record<Key, string>;
  disabled?: boolean;
  onChange: (value: Key) => unknown;
}

export function Choice<Key extends string>({
  label,
  value,
  options,
  disabled,
  onChange,
}: ChoiceProps<Key>): JSX.Element {
  const entries = Array.isArray(options) ? options.map((key) => [key, key]) : Object.entries<string>(options);
  return (
    <label class="choice">
      <span>{label}</span>
      <select
        aria-label={label}
        value={value}
        disabled={disabled}
        onChange={(event) => onChange(event.currentTarget.value as Key)}
      >
        {entries.map(([key, text]) => (
          <option key={key} value={key}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

export function Tick({
  checked,
  onChange,
  children,
}: {
  checked: boolean;
  onChange: (checked: boolean) => unknown;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <label class="tick">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.currentTarget.checked)} />{" "}
      <span>{children}</span>
    </label>
  );
}
