"""Prints the tables of docs/published.md. Run from the repository's root, with `shoal` on the PATH."""
import csv
import json
import subprocess

MODELS = ["M1", "M2", "M3", "M4", "M5"]
SCENARIOS = [f"S{number}" for number in range(1, 8)]
STOCK = "Scalloped hammerhead"
Row = dict[str, object]


def tables(command: str) -> dict[str, list[Row]]:
    output = subprocess.run(["shoal", *command.split(), "--format", "json"], check=True, stdout=subprocess.PIPE).stdout
    return json.loads(output)["tables"]


def published(name: str) -> list[Row]:
    with open(f"data/published/{name}.csv") as file:
        return list(csv.DictReader(file))


def find(rows: list[Row], **wanted: object) -> Row:
    return next(row for row in rows if wanted.items() <= row.items())


def show(title: str, rows: list[list[str]]) -> None:
    rows.insert(1, ["---"] * len(rows[0]))
    print(f"\n{title}\n", *(f"| {' | '.join(row)} |" for row in rows), sep="\n")


def interval(values: list[float], quantity: str) -> str:
    low, median, high = (f"{round(value, 2) + 0:.2f}" if quantity == "r" else f"{float(f'{value:.3g}'):,.0f}" for value in values)
    return f"{median} ({low}, {high})"


grid, dics, intervals = tables("grid --example hammerhead-complex"), published("jiao-2011-table2"), published("jiao-2011-table3")
rows = [["Scenario", "M1, scalloped alone", *(f"{model}, all" for model in MODELS)]]
for scenario in SCENARIOS:
    cells = [("M1", STOCK, "scalloped"), *((model, "", "all") for model in MODELS)]
    ours = [find(grid["dic"], model=model, scenario=scenario, stock=stock)["DIC"] for model, stock, _ in cells]
    theirs = [float(find(dics, model=model, scenario=scenario, species=species)["DIC"]) for model, _, species in cells]
    rows.append([scenario, *(f"{a:.1f} / {b:.1f}" for a, b in zip(ours, theirs))])
show("DIC", rows)

for quantity in ["r", "K"]:
    rows = [["Scenario", "Source", *MODELS]]
    for scenario in SCENARIOS:
        ours = [find(grid["summary"], model=model, scenario=scenario, stock=STOCK, quantity=quantity) for model in MODELS]
        theirs = [list(row.values())[4:] for row in intervals if list(row.values())[1:4] == [scenario, "scalloped", quantity]]
        rows.append([scenario, "Shoal", *(interval([row["q2.5"], row["q50"], row["q97.5"]], quantity) for row in ours)])
        rows.append(["", "paper", *(interval([float(value) for value in row], quantity) for row in theirs)])
    show(quantity, rows)

rows = [["Stock", "Model", "r", "noise", "K", "noise", "K's 97.5%", "Depletion"]]
for stock in dict.fromkeys(row["stock"] for row in grid["movement"]):
    for model in ["M1", "M2", "M5"]:
        r, k, depletion = (find(grid["movement"], model=model, stock=stock, quantity=name) for name in ["r", "K", "depletion"])
        figures = [r["median"], r["noise"], k["median"], k["noise"], k["upper"], depletion["median"]]
        rows.append([stock, model, *(f"{figure:.2f}" for figure in figures)])
show("Movement", rows)

rebuilding = tables("mle --example scalloped-hammerhead --production fox --bootstrap")["rebuilding"]
rows = [["Year", "0%", "50%", "69%", "100%", "150%"]]
for year, theirs in {2015: [95, 85, 70, 58, 20], 2025: [99, 96, 92, 86, 50], 2035: [99, 98, 96, 91, 63]}.items():
    ours = [row["p_rebuilt"] for row in rebuilding if row["year"] == year]
    rows.append([str(year), *(f"{100 * a:.0f} / {b}" for a, b in zip(ours, theirs))])
show("Rebuilding", rows)
