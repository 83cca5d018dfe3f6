import type { JSX } from "preact";
import { useSession } from "../hooks/session";
import { useStamp } from "../hooks/stamp";

interface Props {
  name: string;
  /** Finds what to picture, from one of the buttons. */
  part: (button: Element) => Element | null | Promise<Element | null>;
  disabled?: boolean;
}

export function PictureTools({ name, part, disabled }: Props): JSX.Element {
  const [stamp, { pageState }] = [useStamp(), useSession()];
  async function save(button: Element, kind: "svg" | "png"): Promise<void> {
    const [{ savePicture }, found] = await Promise.all([import("../export/picture"), part(button)]);
    if (found) await savePicture(found, name, kind, stamp());
  }
  return (
    <>
      {(["svg", "png"] as const).map((kind) => (
        <button
          key={kind}
          class="link"
          disabled={disabled}
          aria-label={`Save ${name} as ${kind.toUpperCase()}`}
          onClick={({ currentTarget }) =>
            void save(currentTarget, kind).catch(() => pageState.tell("The picture could not be saved. Try again."))
          }
        >
          {kind.toUpperCase()}
        </button>
      ))}
    </>
  );
}
