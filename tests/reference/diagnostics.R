# Writes diagnostics.csv: simulated chains with what R's `posterior` package makes of them.
#   Rscript tests/reference/diagnostics.R > tests/reference/diagnostics.csv
suppressMessages(library(posterior))
set.seed(1)
chains <- function(phi, n = 200) sapply(1:4, function(chain) as.numeric(stats::filter(rnorm(n), phi, "recursive")))
cases <- list(
  independent = chains(0),
  sticky = chains(0.95),
  antithetic = chains(-0.6),
  heavy_tailed = exp(2 * chains(0.6)),
  one_chain_shifted = sweep(chains(0.3), 2, c(0, 0, 0, 2), "+"),
  one_chain_wider = sweep(chains(0.3), 2, c(1, 1, 1, 4), "*"),
  drifting = chains(0.3) + seq(0, 3, length.out = 200),
  tied = round(2 * chains(0.5)),
  short = chains(0.4, 20))
cat("case,rhat,ess_bulk,ess_tail,mcse_mean,mcse_q2.5,mcse_q50,mcse_q97.5,q2.5,draws\n")
for (name in names(cases)) {
  x <- signif(cases[[name]], 6)
  figures <- c(rhat(x), ess_bulk(x), ess_tail(x), mcse_mean(x), mcse_quantile(x, c(0.025, 0.5, 0.975)), quantile(x, 0.025))
  cat(name, signif(figures, 10), paste(x, collapse = " "), sep = ",")
  cat("\n")
}
