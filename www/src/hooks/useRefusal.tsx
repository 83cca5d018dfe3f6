import type { JSX } from "preact";
import { createContext } from "preact";
import { useContext, useId, useState } from "preact/hooks";
import type { Problem } from "../state/types";

/** Gives the settings in force. A refusal is about these, and goes away when they change. */
export const ShownSettings = createContext<() => unknown>(() => null);

/** Makes a change, or says why it cannot be made. */
export type Attempt<Value> = (value: Value) => Pick<Problem, "message"> | null;

export interface Refusal {
  /** The id of the message, while there is one. */
  id: string | undefined;
  message: JSX.Element | null;
  report(problem: Pick<Problem, "message"> | null): void;
}

/** Holds the reason why a control's last change was refused. */
export function useRefusal(): Refusal {
  const id = useId();
  const settings = useContext(ShownSettings);
  const [refused, setRefused] = useState<{ text: string; settings: unknown } | null>(null);
  const text = refused && refused.settings === settings() ? refused.text : undefined;
  return {
    id: text && id,
    message: text ? (
      <p id={id} class="refusal" role="alert">
        {text}
      </p>
    ) : null,
    report: (problem) => setRefused(problem && { text: problem.message, settings: settings() }),
  };
}
