shoal_fit <- function(data, model = NULL, priors = NULL, r = NULL, K = NULL, initial_depletion = NULL,
                      resilience = NULL, production = NULL, shape_sd = NULL, catch_error = NULL,
                      under_reported = FALSE, timing = NULL, status_prior = NULL, group = NULL, stock = NULL,
                      without = NULL, name = NULL, unit = NULL, roles = NULL, settings = list(), ess = 4000,
                      seed = NULL, persistence = NULL, f_walk = NULL, msy = NULL, process_sd = NULL,
                      process_from = NULL, catch_error_in = NULL, index_sd = NULL, q = NULL, plim = NULL,
                      robust = NULL, period = NULL, latest_index = FALSE, fill_catch = NULL) {
  folder <- new_folder()
  on.exit(unlink(folder, recursive = TRUE))
  # In a file, a column that says only NA is an empty one.
  if (is.null(name) && is.data.frame(data) && identical(unique(as.character(data[["stock"]])), "NA")) name <- "NA"
  flags <- c(
    flag("model", model), flag("priors", priors), flag("resilience", resilience), flag("production", production),
    prior_flags(r, "r", "r"), prior_flags(K, "K", "K"), prior_flags(initial_depletion, "p", "initial_depletion"),
    prior_flags(msy, "MSY", "msy"), prior_flags(process_sd, "process-sd", "process_sd"),
    each_stock("persistence", persistence, persistence_text), each_stock("f-walk", f_walk, lognormal_or_none, "f_walk"),
    stock_flags("shape-sd", shape_sd), stock_flags("catch-error", catch_error), catch_error_flags(catch_error_in),
    stock_flags("process-from", process_from), stock_flags("plim", plim), stock_flags("robust", robust),
    prior_flags(index_sd, "index-sd", "index_sd"), q_flags(q), each_stock("period", period, period_text),
    stock_flags("fill-catch", fill_catch), if (isTRUE(latest_index)) "--latest-index",
    if (isTRUE(under_reported)) "--under-reported" else if (!isFALSE(under_reported)) {
      flag("under-reported", under_reported)
    },
    flag("timing", assigned(timing, "timing")), status_prior_flags(status_prior),
    flag("group", if (is.null(names(group))) group else assigned(group, "group")),
    flag("stock", stock), flag("without", without), flag("name", name), flag("unit", unit),
    flag("role", assigned(roles, "roles")), settings_flags(settings), flag("ess", ess), flag("seed", seed)
  )
  outputs <- c("--format=json", "--draws=draws.out", "--save-project=project.out")
  result <- run_shoal(c("fit", flags, outputs, data_files(data, folder)), folder)
  printed <- from_json(result$printed)
  reworded <- cures_in_r(printed$cures)
  pass_on(list(kind = result$said$kind, text = reword(result$said$text, reworded)))
  fit <- list(
    summary = summary_of(printed$summaries),
    draws = read_draws(file.path(folder, "draws.out")),
    converged = printed$converged,
    verdicts = unlist(printed$verdicts),
    warnings = reword(as.character(printed$warnings), reworded),
    settings = jsonlite::fromJSON(result$printed)$settings,
    ess = ess,
    project = read_text(file.path(folder, "project.out")),
    said = result$said$text,
    cures = lapply(printed$cures, cure_of),
    cache = read_cache(folder),
    reworded = reworded
  )
  structure(fit, class = "shoal_fit")
}

summary_of <- function(summaries) {
  quantiles <- matrix_of(lapply(summaries, `[[`, "quantiles"))
  colnames(quantiles) <- c("q2.5", "q25", "q50", "q75", "q97.5")
  data.frame(frame_of(summaries, c("stock", "quantity", "mean")), quantiles, frame_of(summaries, c("rhat", "ess")))
}

read_draws <- function(path) {
  lines <- read_text(path)
  utils::read.csv(text = lines[!startsWith(lines, "#")], check.names = FALSE, encoding = "UTF-8")
}

summary.shoal_fit <- function(object, ...) {
  object$summary
}

grouped <- function(values, ...) {
  trimws(formatC(values, ..., format = "fg", big.mark = ",", decimal.mark = "."))
}

# A stock's name, with the verdict on its status unless that is sound.
with_verdict <- function(fit, stocks) {
  verdicts <- if (is.null(fit$verdicts)) "sound" else fit$verdicts[stocks]
  paste0(stocks, ifelse(verdicts == "sound", "", paste0(" (", verdicts, ")")))
}

print.shoal_fit <- function(x, ...) {
  main <- x$summary[x$summary$quantity %in% c("r", "K", "depletion", "MSY"), ]
  figure <- function(values) grouped(signif(values, 3), digits = 3)
  cells <- sprintf("%s (%s to %s)", figure(main$q50), figure(main$q2.5), figure(main$q97.5))
  in_order <- function(values) factor(values, unique(values))
  cat("Shoal fit", if (!is.null(x$scenario)) paste0(" (", x$scenario, ")"), ": medians and 95% intervals\n", sep = "")
  rows <- in_order(with_verdict(x, main$stock))
  print(tapply(cells, list(rows, in_order(main$quantity)), identity), quote = FALSE, na.print = "")
  for (text in x$warnings) cat("Warning:", text, "\n")
  invisible(x)
}

as_draws_df.shoal_fit <- function(x, ...) {
  posterior::as_draws_df(x$draws)
}

as_draws.shoal_fit <- as_draws_df.shoal_fit
