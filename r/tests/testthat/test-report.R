fit <- shoal_fit(ling, name = "Ling", r = c(median = 0.3, sd = 0.4), ess = 400)

test_that("every kind of figure draws without a warning, and can be restyled and saved", {
  skip_if_not_installed("ggplot2")
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  titles <- c(
    data = "Catch", posteriors = "", trajectories = "Biomass and catch", risk = "Risk", kobe = "Kobe",
    production = "Production", record = "The record", fits = "survey", residuals = "Residuals",
    deviations = "Process deviations", osa = "One-step", trace = "Trace", retro = "Peels", hindcast = "Hindcast",
    sensitivity = "What each choice", robustness = "Combinations", projection = "The stock under",
    rules = "B/Bmsy under", overview = "Trajectory and indices", rebuilding = "Biomass under",
    sweep = "Sweep of B/Bmsy", grid = "Median biomass, model M1", methods = "r by method", mle = "Profile of r"
  )
  for (type in names(titles)) {
    figure <- quietly(shoal_figure(fit, type, rules = if (type == "rules") "trend"))
    first <- if (inherits(figure, "ggplot")) figure else figure[[1]]
    expect_match(first$labels$title, paste0("^", titles[[type]], ".*: Ling"))
    expect_no_warning(print(figure))
  }
  path <- tempfile(fileext = ".pdf")
  figure <- plot(fit, "trace") & ggplot2::labs(subtitle = "Mine")
  ggplot2::ggsave(path, figure, width = 8, height = 6)
  expect_equal(list(figure[[5]]$labels$subtitle, file.size(path) > 10000), list("Mine", TRUE))
  expect_error(plot(fit, "phase"), "Choose among")
})

test_that("the figures of several indices and of several stocks draw, or say what they lack", {
  skip_if_not_installed("ggplot2")
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  tusk <- transform(ling, cpue = round(survey * exp(0.2 * cos(1:20)), 2))
  both <- quietly(shoal_fit(rbind(cbind(stock = "Ling", ling, cpue = NA), cbind(stock = "Tusk", tusk)), ess = 400))
  titles <- function(...) {
    figure <- quietly(shoal_figure(both, ...))
    expect_no_warning(print(figure))
    if (inherits(figure, "ggplot")) figure$labels$title else names(figure)
  }
  expect_equal(titles("pooling"), "Shrinkage")
  expect_equal(titles("drop"), paste(c("B/Bmsy", "F/Fmsy", "r", "K", "Depletion"), "without each index: Tusk"))
  expect_equal(titles("combined"), c("Combined index: Tusk", "Process sd of each index: Tusk"))
  expect_equal(titles("overview"), c("Kobe plot of all stocks", paste("Trajectory and indices:", c("Ling", "Tusk"))))
  expect_match(titles("overview", stock = "Tusk"), "^Trajectory and indices: Tusk")
  expect_error(titles("drop", stock = "Ling"), "two indices")
  expect_error(shoal_figure(fit, "pooling"), "two stocks")
  expect_error(shoal_figure(fit, "ensemble"), "shoal_runs")
})

test_that("a figure's further arguments act, or are named", {
  skip_if_not_installed("ggplot2")
  first <- function(...) names(quietly(shoal_figure(fit, ...)))[[1]]
  expect_equal(first("rebuilding", f = 0.1), "Biomass under F = 0.1: Ling")
  expect_equal(first("sweep", sweep = "K upper bound", result = "MSY"), "Sweep of MSY: Ling")
  expect_match(names(expect_no_warning(shoal_figure(fit, "mle", bootstrap = 20))), "^Rebuilt", all = FALSE)
  expect_warning(shoal_figure(fit, "kobe", catch_share = 0.5), "--catch-share has no effect")
  expect_warning(shoal_figure(fit, "kobe", tune = TRUE, refit_alone = FALSE), "--tune has no effect")
  expect_error(shoal_figure(fit, "kobe", colour = "red"), "No figure has the argument colour")
  expect_error(shoal_figure(fit, "rebuilding", catch_share = c(0, 1)), "'catch_share' must be one value")
  expect_error(shoal_figure(fit, "retro", peels = 2.5), "whole number")
  # These beginnings named a kind before there were others that begin so.
  expect_match(quietly(shoal_figure(fit, "o"))[[1]]$labels$title, "^One-step")
})

test_that("a figure's panels are saved together, and a stock's stay on one page and in one row", {
  skip_if_not_installed("ggplot2")
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  expect_named(plot(fit, "data"), names(ggplot2::last_plot()))
  expect_error(ggplot2::ggsave(tempfile(fileext = ".pdf"), fit, width = 4, height = 4), "shoal_figure")
  stocks <- rep(c("A", "B", "C"), each = 4)
  expect_equal(unname(shoal:::pages_of(stocks)), list(1:8, 9:12))
  expect_equal(unname(shoal:::pages_of(rep("A", 13))), list(1:9, 10:13))
  expect_equal(shoal:::column_count(stocks, c(7, 7)), 4)
})

test_that("the Kobe plot has the track and the shares of the status table", {
  skip_if_not_installed("ggplot2")
  early <- quietly(shoal_fit(ling[1:11, ], ess = 400))
  built <- ggplot2::ggplot_build(shoal_figure(early, "kobe"))$data
  status <- shoal_status(early)
  expect_match(unlist(lapply(built, `[[`, "label")), paste0("both ", round(100 * status$p_both), "%"), all = FALSE)
  track <- Find(function(layer) nrow(layer) == 11, built)
  expect_equal(c(track$x[[11]], track$y[[11]]), c(status$N_over_Nmsy, status$F_over_Fmsy))
})

test_that("the draws by year are those of the status, and a fit is not sampled again", {
  draws <- shoal_trajectories(fit)
  last <- draws[draws$year == 2020, ]
  status <- shoal_status(fit)
  expect_equal(median(last$N_over_Nmsy), status$N_over_Nmsy, tolerance = 1e-5)
  expect_equal(mean(last$F_over_Fmsy > 1), status$p_overfishing)
  expect_equal(last$F_over_Fmsy, last$catch / last$N / (last$r / 2), tolerance = 1e-4)
  other <- shoal_fit(ling, name = "Ling", r = c(median = 0.3, sd = 0.4), ess = 400, seed = 2)
  swapped <- fit
  swapped$cache[[1]] <- other$cache[[1]]
  expect_equal(shoal_status(swapped), shoal_status(other))
  expect_false(identical(shoal_status(other), status))
  swapped$cache[[1]] <- other$cache[[1]][1:5000]
  expect_equal(shoal_status(swapped), status)
})

test_that("any number of runs, with different indices, form an ensemble and a report", {
  second <- transform(ling, cpue = round(survey * exp(0.2 * cos(1:20)), 2))
  of_r <- function(r) quietly(shoal_fit(ling, name = "Ling", r = c(r, 0.2), ess = 400))
  fits <- c(lapply(seq(0.2, 0.6, 0.05), of_r), list(Both = quietly(shoal_fit(second, name = "Ling", ess = 400))))
  runs <- quietly(shoal_runs(fits, weights = c(rep(1, 9), 3)))
  rows <- summary(runs)
  expect_equal(rows$run, c(paste("Run", 1:9), "Both", "ensemble"))
  expect_equal(rows$p_overfished[1:10], unname(vapply(fits, function(fit) shoal_status(fit)$p_overfished, 0)))
  # The ensemble takes 667 of each run's draws.
  expect_lt(abs(rows$p_overfished[[11]] - weighted.mean(rows$p_overfished[1:10], rows$weight[1:10])), 0.02)
  expect_output(print(runs), "ensemble")
  if (requireNamespace("ggplot2", quietly = TRUE)) {
    grDevices::pdf(NULL)
    on.exit(grDevices::dev.off())
    mixed <- quietly(plot(runs, "ensemble", catches = c(10, 50)))
    expect_equal(names(mixed), paste0(c("Kobe plot", "The stock under each catch"), ": Ling, from the ensemble"))
  }
  expect_match(shoal_explore(runs, browse = FALSE), "#p=1")
  report <- readLines(quietly(shoal_report(runs, tempfile(fileext = ".html"), combinations = 2)), encoding = "UTF-8")
  for (text in c("Stock assessment: Ling", "Both (25%)", "the first 8 runs")) {
    expect_match(report, text, fixed = TRUE, all = FALSE)
  }
  tested <- quietly(shoal_loop(runs, "f:0.5", futures = 2, years = 5, refit_run = "Both"))
  expect_equal(tested$rule, "f:0.5, refitting Both")
  other <- quietly(shoal_fit(transform(ling, catch = 2 * catch), name = "Ling", ess = 400))
  expect_error(shoal_runs(list(fit, other)), "other numbers for the catch of Ling")
})

test_that("the further tables answer, and a status prior takes a range", {
  expect_equal(shoal_checks(fit)$observations, 20)
  expect_equal(shoal_record(fit)$quantity, c("N_over_Nmsy", "F_over_Fmsy"))
  expect_equal(max(quietly(shoal_retro(fit, "hindcast", peels = 2))$year), 2020)
  expect_equal(nrow(quietly(shoal_robustness(fit, "combinations", combinations = 3))), 3)
  expect_equal(quietly(shoal_forecast(fit, "catch:75", interim = "f"))$change[[1]], 0.5)
  ranged <- list(quantity = "depletion", year = 2015, lower = 0.2, upper = 0.8)
  expect_equal(quietly(shoal_fit(ling, status_prior = ranged, ess = 400))$settings$statusPriors$median, 0.4)
})

test_that("a stock may be named NA", {
  for (stocks in list("NA", c("NA", "SA"))) {
    own <- quietly(shoal_fit(do.call(rbind, lapply(stocks, function(stock) cbind(stock, ling))), ess = 400))
    named <- list(summary(own), quietly(shoal_status(own)), quietly(shoal_trajectories(own)))
    for (rows in named) expect_identical(setdiff(rows$stock, ""), stocks)
    expect_output(print(own), "NA .*0\\.\\d+ \\(")
  }
})
