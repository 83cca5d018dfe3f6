# What follows from a fit, as data frames.

# JSON's keys come in the alphabet's order, and a reader wants first what tells the rows apart.
tidy <- function(rows) {
  rows <- as.data.frame(rows)
  first <- c("stock", "prior", "change", "check", "verdict", "quantity", "catch", "year")
  # The verdict on a result is a later column, and must not move the others.
  last <- if (!"check" %in% names(rows)) intersect("verdict", names(rows))
  rows[c(setdiff(union(intersect(first, names(rows)), names(rows)), last), last)]
}

table_of <- function(fit, command, table, flags = NULL) {
  if (!is.character(table) || length(table) != 1) fail("'table' must be one name.")
  printed <- run_on_fit(fit, command, c("--format=json", flag("ess", fit$ess), flag("table", table), flags))
  tidy(jsonlite::fromJSON(printed)$tables[[table]])
}

term_flags <- function(years, interim, from, goal, goal_year, goal_probability) {
  c(
    flag("years", years), flag("interim", interim), flag("from", from), flag("goal", goal),
    flag("goal-year", goal_year), flag("goal-probability", goal_probability)
  )
}

shoal_status <- function(fit, table = "status") {
  table_of(fit, "status", table)
}

shoal_acceptance <- function(fit, table = "scorecard") {
  table_of(fit, "accept", table)
}

shoal_sensitivity <- function(fit, table = "sensitivity", years = NULL, interim = NULL, from = NULL, goal = NULL,
                              goal_year = NULL, goal_probability = NULL) {
  table_of(fit, "sensitivity", table, term_flags(years, interim, from, goal, goal_year, goal_probability))
}

shoal_advice <- function(fit, table = "kobe", catches = NULL, years = NULL, interim = NULL, from = NULL, goal = NULL,
                         goal_year = NULL, goal_probability = NULL) {
  terms <- term_flags(years, interim, from, goal, goal_year, goal_probability)
  table_of(fit, "advice", table, c(flag("catches", catches), terms))
}
