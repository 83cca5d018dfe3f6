import type { PPrior, Production, QPrior, RPrior, VariancePrior } from "./types";

/** One family that a prior can take: its name, its values when first chosen, and the labels of those. */
export interface Family<Prior> {
  label: string;
  initial: Prior;
  fields: Record<string, string>;
}

const BOUNDS = { min: "minimum", max: "maximum" };

export const R_FAMILIES: Family<RPrior>[] = [
  { label: "normal", initial: { family: "normal", mean: 0.0661, variance: 0.0996 }, fields: { mean: "mean" } },
  { label: "lognormal", initial: { family: "lognormal", median: 0.2, variance: 0.25 }, fields: { median: "median" } },
  { label: "uniform", initial: { family: "uniform", min: -0.2, max: 1 }, fields: BOUNDS },
];

export const P_FAMILIES: Family<PPrior>[] = [
  { label: "uniform", initial: { family: "uniform", min: 0.01, max: 1 }, fields: BOUNDS },
  {
    label: "lognormal",
    initial: { family: "lognormal", median: 0.9, cv: 0.25 },
    fields: { median: "median", cv: "CV" },
  },
  { label: "fixed", initial: { family: "fixed", value: 1 }, fields: { value: "value" } },
];

const UNIFORM_VARIANCE: Family<VariancePrior> = {
  label: "uniform",
  initial: { family: "uniform", min: 1e-5, max: 1 },
  fields: BOUNDS,
};
const GAMMA_FIELDS = { shape: "shape", scale: "scale" };

export const PROCESS_FAMILIES: Family<VariancePrior>[] = [
  UNIFORM_VARIANCE,
  {
    label: "inverse gamma",
    initial: { family: "inverse-gamma", shape: 4, scale: 0.01, max: null },
    fields: GAMMA_FIELDS,
  },
  { label: "fixed", initial: { family: "fixed", value: 0.0025 }, fields: { value: "value" } },
  { label: "none", initial: { family: "none" }, fields: {} },
];

export const INDEX_FAMILIES: Family<VariancePrior>[] = [
  UNIFORM_VARIANCE,
  {
    label: "inverse gamma",
    initial: { family: "inverse-gamma", shape: 0.001, scale: 0.001, max: 1 },
    fields: { ...GAMMA_FIELDS, max: "maximum" },
  },
  { label: "none", initial: { family: "none" }, fields: {} },
];

export const Q_FAMILIES: Family<QPrior>[] = [
  { label: "uniform", initial: { family: "uniform", min: 1e-4, max: 3 }, fields: BOUNDS },
  { label: "log-uniform", initial: { family: "log-uniform", min: 1e-4, max: 3 }, fields: BOUNDS },
  { label: "flat in ln q", initial: { family: "log-flat" }, fields: {} },
  { label: "flat in q", initial: { family: "flat" }, fields: {} },
];

export const PRODUCTION_FAMILIES: Family<Production>[] = [
  { label: "Schaefer", initial: { family: "schaefer" }, fields: {} },
  { label: "Fox", initial: { family: "fox" }, fields: {} },
  { label: "Pella-Tomlinson", initial: { family: "pella-tomlinson", peak: 0.4 }, fields: { peak: "Nmsy/K" } },
];

/** The variance of r, or of ln r under a lognormal. */
export function varianceOf(prior: RPrior): number {
  return prior.family === "uniform" ? Number(((prior.max - prior.min) ** 2 / 12).toPrecision(4)) : prior.variance;
}

/** A uniform prior widens about its middle. */
export function withVariance(prior: RPrior, variance: number): RPrior {
  if (prior.family !== "uniform") return { ...prior, variance };
  const [middle, reach] = [(prior.min + prior.max) / 2, Math.sqrt(3 * variance)];
  return { family: "uniform", min: Number((middle - reach).toFixed(6)), max: Number((middle + reach).toFixed(6)) };
}

/** Nmsy/K. */
export function peakOf(production: Production): number {
  return production.family === "pella-tomlinson" ? production.peak : production.family === "fox" ? 1 / Math.E : 0.5;
}

export function curveName(production: Production): string {
  const name = PRODUCTION_FAMILIES.find(({ initial }) => initial.family === production.family)?.label ?? "";
  return "peak" in production ? `${name} (${production.peak})` : name;
}
