# Figures. The command line gives each one's layers, and chart.R draws them.

base_types <- c("posteriors", "trajectories", "kobe")
main_types <- c(
  base_types, "data", "risk", "production", "record", "fits", "residuals", "deviations", "osa", "trace", "retro",
  "hindcast", "sensitivity", "robustness", "projection", "rules", "runs"
)
types <- c(
  main_types, "ensemble", "overview", "pooling", "rebuilding", "drop", "sweep", "grid", "methods", "mle", "combined"
)
types_of_runs <- c("runs", "ensemble", "rules")

has_ggplot <- function() {
  requireNamespace("ggplot2", quietly = TRUE)
}

chosen_type <- function(type) {
  # A beginning that names one of the first kinds goes on naming it, whatever kinds are added.
  at <- c(match(type[[1]], types), vapply(list(base_types, main_types, types), pmatch, 0L, x = type[[1]]))
  if (all(is.na(at))) fail("There is no figure \"", type[[1]], "\". Choose among ", toString(types), ".")
  types[[stats::na.omit(at)[[1]]]]
}

chosen_stocks <- function(fit, stock) {
  unknown <- setdiff(stock, stocks_of(fit))
  if (length(unknown)) fail("There is no stock ", toString(unknown), ". The fit has ", toString(stocks_of(fit)), ".")
  if (is.null(stock)) stocks_of(fit) else stock
}

check_type <- function(fit, type) {
  if (!has_ggplot()) fail("The figure \"", type, "\" needs ggplot2: install.packages(\"ggplot2\").")
  if (inherits(fit, "shoal_runs")) {
    if (!type %in% types_of_runs) fail("Runs have only the figures ", toString(types_of_runs), ". Give one fit.")
  } else if (type %in% c("runs", "ensemble")) {
    fail("The figure \"", type, "\" is of several fits. Join them with shoal_runs().")
  }
}

# `f` is named here, since R would take it for the beginning of `fit`.
shoal_figure <- function(fit, type, stock = NULL, catches = NULL, rules = NULL, limit = NULL, ..., f = NULL) {
  type <- chosen_type(type)
  check_type(fit, type)
  if (type == "rules" && !length(rules)) fail("Give the rules to test, such as rules = c(\"f:0.8\", \"trend\").")
  flags <- c(
    flag("kind", type), flag("only", if (!is.null(stock)) chosen_stocks(fit, stock)), flag("catches", catches),
    flag("rule", rules), flag("limit", limit),
    option_flags(list(..., f = f)), if (inherits(fit, "shoal_runs") && type == "rules") "--truth=ensemble"
  )
  charts <- from_json(run_on_fit(fit, "chart", flags, samples = type != "mle"))$charts
  panels <- stats::setNames(lapply(charts, draw_chart), column_of(charts, "title"))
  if (length(panels) == 1) panels[[1]] else as_figure(panels, column_of(charts, "stock"))
}

plot.shoal_fit <- function(x, type = "posteriors", stock = NULL, ...) {
  type <- chosen_type(type)
  if (!type %in% base_types) return(invisible(draw_figure(shoal_figure(x, type, stock, ...))))
  if (has_ggplot()) draw_figure(shoal_figure(x, type, stock)) else plot_in_base(x, type, chosen_stocks(x, stock))
  invisible(x)
}

plot.shoal_runs <- function(x, stock = NULL, type = "runs", ...) {
  # plot(runs, "ensemble") reads as plot(fit, "kobe") does.
  is_type <- missing(type) && length(stock) == 1 && !stock %in% stocks_of(x)
  if (is_type && !stock %in% types) {
    fail("\"", stock, "\" is no stock and no figure. Choose among ", toString(c(stocks_of(x), types_of_runs)), ".")
  }
  if (is_type) return(plot.shoal_runs(x, type = stock, ...))
  # The overlays take no further argument, and scripts may give them those of other plot methods.
  figure <- if (identical(type, "runs")) shoal_figure(x, type, stock) else shoal_figure(x, type, stock, ...)
  invisible(draw_figure(figure))
}

draw_figure <- function(figure) {
  print(figure)
  figure
}

# plot() returns the fit for its first kinds, which ggsave() would try to draw.
grid.draw.shoal_fit <- function(x, recording = TRUE) {
  fail("This is a fit, and not a figure. Use shoal_figure(fit, \"kobe\") for one that can be saved.")
}
