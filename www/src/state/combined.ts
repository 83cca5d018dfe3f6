/** A combined index within the assessment's data, where it is the one series that is made from others. */
import { type Dataset, isOn } from "./models";
import type { AbundanceIndex, Project, Settings, Source, Stock } from "./types";

export const COMBINED = "Combined index";
export const OUTDATED = `${COMBINED} (outdated)`;

export function isCombined(index: string): boolean {
  return index.startsWith(COMBINED);
}

/**
 * A stock's indices after an update. Files cannot hold the combined index, so it comes along from before. Its name says
 * so once the indices that it was made from have changed.
 */
export function carryCombined(
  before: Stock | undefined,
  now: Stock,
  { areFiles, haveChanged }: { areFiles: boolean; haveChanged: boolean },
): AbundanceIndex[] {
  const made = before?.indices.find(({ name }) => isCombined(name));
  if (!made) return now.indices;
  const fits = made.observations.every(({ year }) => year >= now.firstYear && year < now.firstYear + now.catch.length);
  const isCarried = areFiles && fits && !now.indices.some(({ name }) => isCombined(name));
  return [...now.indices, ...(isCarried ? [made] : [])].map((index) =>
    haveChanged && index.name === COMBINED ? { ...index, name: OUTDATED } : index,
  );
}

/**
 * With a combined index in the place of one stock's others. The runs stay the fits that they were, so they have it
 * switched off, unless they used the earlier one that it replaces.
 */
export function withCombinedIndex(
  project: Project,
  { data, title, unit }: { data: Dataset; title: string; unit: string },
  target: Stock,
  combined: AbundanceIndex,
): Project {
  const stock = target.name;
  const others = target.indices.filter(({ name }) => !isCombined(name));
  const earlier = target.indices.find(({ name }) => isCombined(name));
  const items = data.map((it) => (it.name === stock ? { ...it, indices: [...others, combined] } : it));
  const source: Source<Stock> = { kind: "own", title, unit, items };
  const ofRun = (settings: Settings): Settings => {
    const rest = settings.switchedOff.filter((off) => off.stock !== stock || !isCombined(off.index ?? ""));
    const isUsed = !!earlier && isOn(settings, stock, earlier.name);
    return { ...settings, switchedOff: isUsed ? rest : [...rest, { stock, index: combined.name }] };
  };
  const switchedOff = [
    ...project.settings.switchedOff.filter((off) => off.stock !== stock),
    ...others.map(({ name }) => ({ stock, index: name })),
  ];
  const runs = project.runs.map((run) => ({ ...run, settings: ofRun(run.settings) }));
  return { ...project, source, runs, settings: { ...project.settings, switchedOff } };
}
