import type { JSX } from "preact";
import { useRefusal } from "../../hooks/useRefusal";
import { same } from "../../state/store";
import type { Membership } from "../../state/types";
import type { Workspace } from "../../state/workspace";
import { Choice } from "../inputs";

/** Offers the columns of the user's files that sort the stocks into groups. */
export function GroupChoice({ workspace }: { workspace: Workspace }): JSX.Element {
  const { settings, project } = workspace.state;
  const refusal = useRefusal();
  const offers: [string, Membership[]][] = [
    ["among all stocks", []],
    ...project.groupings.map(({ title, members }): [string, Membership[]] => [`within each ${title}`, members]),
  ];
  if (!offers.some(([, members]) => same(members, settings.groups)))
    offers.push(["within your groups", settings.groups]);
  return (
    <>
      <Choice
        label="Pool"
        value={offers.find(([, members]) => same(members, settings.groups))![0]}
        options={offers.map(([words]) => words)}
        disabled={settings.model === "M1"}
        onChange={(words) => refusal.report(workspace.change({ groups: new Map(offers).get(words) ?? [] }))}
      />
      {refusal.message}
    </>
  );
}
