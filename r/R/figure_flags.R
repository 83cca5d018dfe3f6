# The further arguments of a figure, as flags of `shoal chart`.

# Each of these is a flag of the same name. The command line says which of them a kind does not use.
figure_options <- c(
  "result", "sweep", "overlay", "peels", "combinations", "catch_share", "f", "errors", "weight", "initial_depletion",
  "bootstrap", "futures", "interval", "lag", "cap", "implementation_error", "least_green", "most_risk", "tune",
  "refit_run", "refit_alone"
)

option_flags <- function(options) {
  is_own <- seq_along(options) %in% which(names(options) %in% figure_options)
  own_flag <- function(name, value) {
    name <- gsub("_", "-", name, fixed = TRUE)
    if (name == "weight") value <- assigned(value, name)
    if (is.logical(value)) c(if (isTRUE(value)) paste0("--", name)) else flag(name, value)
  }
  unknown <- names(options)[!is_own & nzchar(names(options))]
  unknown <- unknown[is.na(pmatch(unknown, names(formals(term_flags))))]
  if (length(unknown)) fail("No figure has the argument ", toString(unknown), ". See ?shoal_figure.")
  own <- Map(own_flag, names(options)[is_own], options[is_own])
  c(unlist(own, use.names = FALSE), do.call(term_flags, options[!is_own]))
}
