# A simulated stock, fished down and then left to recover.
ling <- local({
  catch <- c(seq(40, 150, 10), rep(50, 8))
  biomass <- Reduce(function(b, c) b + 0.35 * b * (1 - b / 1000) - c, catch, 950, accumulate = TRUE)[1:20]
  data.frame(year = 2001:2020, catch, survey = round(biomass / 100 * exp(0.1 * sin(2.3 * 1:20)), 3))
})

quietly <- function(code) suppressWarnings(suppressMessages(code))

median_of <- function(fit, quantity) fit$summary$q50[fit$summary$quantity == quantity]

jabba <- function(...) quietly(shoal_jabba(ling[1:2], ling[c(1, 3)], ..., ess = 400))
