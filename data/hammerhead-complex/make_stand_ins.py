"""Writes data/hammerhead-complex: the real scalloped series plus two simulated species.

Jiao et al. (2011) print no great or smooth hammerhead data. The stand-ins keep the
paper's survey design and take r and K from its Table 3 (M2, S1 medians). Every other
value below is a choice made here. Needs numpy and pandas; run from the repository's root.
"""
import numpy as np
import pandas as pd

YEARS = np.arange(1981, 2006)
PROCESS_SD = 0.15
INDEX_SD = 0.6
STAND_INS = {
    "Great hammerhead (simulated)": dict(
        r=0.19, K=374.0, start=0.8,
        harvest={1981: 0.05, 1983: 0.26, 1986: 0.24, 1997: 0.20, 2001: 0.05, 2005: 0.04},
        surveys={"NMFS-LL-SE": (0.03, 1995, 2004), "CSFOP": (0.015, 1994, 2005)}),
    "Smooth hammerhead (simulated)": dict(
        r=0.20, K=57.0, start=0.8,
        harvest={1981: 0.06, 1985: 0.18, 1992: 0.14, 1994: 0.36, 1998: 0.30, 2001: 0.05, 2005: 0.04},
        surveys={"PLLOP": (0.03, 1992, 2005)}),
}

rng = np.random.default_rng(2011)
real_catch = pd.read_csv("data/scalloped-hammerhead/catch-by-sector.csv")
real_indices = pd.read_csv("data/scalloped-hammerhead/indices.csv", index_col="year").iloc[:, :6]
rows = [("Scalloped hammerhead", "catch", y, c / 1000) for y, c in zip(real_catch.year, real_catch.total)]
for survey in real_indices:
    rows += [("Scalloped hammerhead", survey, y, v) for y, v in real_indices[survey].dropna().items()]

truth = []
for stock, s in STAND_INS.items():
    rate = np.interp(YEARS, list(s["harvest"]), list(s["harvest"].values()))
    rate *= rng.lognormal(0, 0.3, len(YEARS))
    n = s["start"] * s["K"]
    abundance = {}
    for year, h in zip(YEARS, rate):
        n *= rng.lognormal(0, PROCESS_SD)
        abundance[year] = n
        catch = round(h * n, 3)
        rows.append((stock, "catch", year, catch))
        truth.append((stock, year, s["r"], s["K"], round(n, 3)))
        n += s["r"] * n * (1 - n / s["K"]) - catch
    for survey, (q, first, last) in s["surveys"].items():
        rows += [(stock, survey, y, round(q * abundance[y] * rng.lognormal(0, INDEX_SD), 3))
                 for y in range(first, last + 1)]

pd.DataFrame(rows, columns=["stock", "series", "year", "value"]).to_csv(
    "data/hammerhead-complex/complex.csv", index=False)
pd.DataFrame(truth, columns=["stock", "year", "r", "K", "abundance"]).to_csv(
    "data/hammerhead-complex/simulation-truth.csv", index=False)
