# Fits several stocks in JAGS, under the general priors, and prints the median ESS a second of r, K and depletion.
#   Rscript benches/general.R DATA.csv M1|M2 ITERATIONS
suppressMessages(library(rjags))
arguments <- commandArgs(TRUE)
rows <- read.csv(arguments[1])
iterations <- as.integer(arguments[3])
rows$k <- as.integer(factor(rows$stock))
recorded <- rows[rows$series == "catch", ]
rows$t <- rows$year - tapply(recorded$year, recorded$k, min)[rows$k] + 1
seen <- rows[rows$series != "catch", ]
catch <- tapply(recorded$value, rows[rows$series == "catch", c("k", "t")], sum)
se <- if ("se" %in% names(seen)) seen$se else rep(NA, nrow(seen))
index <- as.integer(factor(paste(seen$k, seen$series)))
data <- list(
  C = unname(catch), stocks = nrow(catch), years = unname(rowSums(!is.na(catch))),
  largest = unname(apply(catch, 1, max, na.rm = TRUE)), survived = unname(ifelse(is.na(catch), NA, 1)),
  y = log(seen$value), stock = seen$k, year = seen$t, index = index, indices = max(index),
  known = ifelse(is.na(se), 0.01, se^2 + 1e-6)
)
growth <- if (arguments[2] == "M2") "dlnorm(log(r_mean), 1 / log(1 + cv^2))" else "dlnorm(log(0.2), 4)"
# Abundance is level * exp(z), on which JAGS mixes far better than on N.
model <- sprintf("model {
  r_mean ~ dlnorm(log(0.2), 4)
  cv ~ dunif(0.2, 0.4)
  for (k in 1:stocks) {
    r[k] ~ %s
    K[k] ~ dlnorm(log(8 * largest[k]), 1 / log(2)) T(largest[k], 1000 * largest[k])
    level[k] ~ dlnorm(log(0.9 * K[k]), 1 / log(1.0625))
    process_precision[k] ~ dgamma(4, 0.01)
    z[k, 1] ~ dnorm(0, process_precision[k])
    for (t in 1:years[k]) {
      N[k, t] <- level[k] * exp(z[k, t])
      left[k, t] <- N[k, t] * (1 + r[k] * (1 - N[k, t] / K[k])) - C[k, t]
      survived[k, t] ~ dbern(step(left[k, t]))
    }
    for (t in 2:years[k]) {
      z[k, t] ~ dnorm(log(max(left[k, t - 1], 1e-30) / level[k]), process_precision[k])
    }
    depletion[k] <- N[k, years[k]] / K[k]
  }
  for (i in 1:indices) {
    offset[i] ~ dnorm(0, 1e-6)
    precision[i] ~ dgamma(0.001, 0.001) T(1, )
  }
  for (j in 1:length(y)) {
    y[j] ~ dnorm(offset[index[j]] + z[stock[j], year[j]], 1 / (known[j] + 1 / precision[index[j]]))
  }
}", growth)
start <- function(chain) {
  list(
    .RNG.name = "base::Mersenne-Twister", .RNG.seed = chain, r = rep(0.2, data$stocks), K = 8 * data$largest,
    level = 7 * data$largest, z = 0 * data$C, precision = rep(4, data$indices),
    process_precision = rep(50, data$stocks)
  )
}
seconds <- system.time({
  fit <- jags.model(textConnection(model), data, lapply(1:4, start), n.chains = 4, n.adapt = 300, quiet = TRUE)
  update(fit, iterations %/% 10, progress.bar = "none")
  draws <- coda.samples(fit, c("r", "K", "depletion"), iterations, progress.bar = "none")
})[["user.self"]]
ess <- posterior::summarise_draws(posterior::as_draws(draws), "ess_bulk")$ess_bulk
cat(median(as.numeric(ess)) / seconds)
