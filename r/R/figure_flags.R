# The further arguments of a figure, as flags of `shoal chart`.

# Each of these is a flag of the same name. The command line says which of them a kind does not use.
figure_options <- c(
  "result", "sweep", "overlay", "peels", "combinations", "catch_share", "f", "errors", "weight", "initial_depletion",
  "bootstrap", "futures", "interval", "lag", "cap", "implementation_error", "least_green", "most_risk", "tune",
  "refit_run", "refit_alone"
)

option_flag <- function(name, value) {
  if (is.null(value) || isFALSE(value)) return(NULL)
  if (name == "weight") return(flag(name, assigned(value, name)))
  check_option(name, value)
  name <- gsub("_", "-", name, fixed = TRUE)
  if (isTRUE(value)) paste0("--", name) else flag(name, value)
}

check_option <- function(name, value) {
  if (length(value) != 1 || is.na(value)) fail("'", name, "' must be one value.")
  is_count <- name %in% c("peels", "combinations", "futures", "interval", "lag", "bootstrap")
  if (is_count && is.numeric(value) && value != round(value)) fail("'", name, "' must be a whole number.")
}

option_flags <- function(options) {
  is_own <- names(options) %in% figure_options
  unknown <- names(options)[!is_own & nzchar(names(options))]
  unknown <- unknown[is.na(pmatch(unknown, names(formals(term_flags))))]
  if (length(unknown)) fail("No figure has the argument ", toString(unknown), ". See ?shoal_figure.")
  own <- Map(option_flag, names(options)[is_own], options[is_own])
  c(unlist(own, use.names = FALSE), do.call(term_flags, options[!is_own]))
}
