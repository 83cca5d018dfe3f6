# Fits one stock with every option in JAGS, under the general priors, and prints the median ESS a second of r, K and depletion.
#   Rscript benches/options.R DATA.csv ITERATIONS
# The options are those of the row "scalloped, all options" in www/bench/rivals.ts.
suppressMessages(library(rjags))
arguments <- commandArgs(TRUE)
rows <- read.csv(arguments[1])
iterations <- as.integer(arguments[2])
recorded <- rows[rows$series == "catch", ]
seen <- rows[rows$series != "catch", ]
index <- as.integer(factor(seen$series))
data <- list(
  recorded = recorded$value, years = nrow(recorded), largest = max(recorded$value), survived = rep(1, nrow(recorded)),
  y = log(seen$value), year = seen$year - min(recorded$year) + 1, index = index, indices = max(index),
  status_year = 1995 - min(recorded$year) + 1, ln_status = log(0.3)
)
# Abundance is level * exp(z), on which JAGS mixes far better than on N.
model <- "model {
  r ~ dlnorm(log(0.2), 4)
  K ~ dlnorm(log(8 * largest), 1 / log(2)) T(largest, 1000 * largest)
  m ~ dlnorm(log(1.188), 1 / 0.09)
  level ~ dlnorm(log(0.9 * K), 1 / log(1.0625))
  process_precision ~ dgamma(4, 0.01)
  z[1] ~ dnorm(0, process_precision)
  for (t in 1:years) {
    N[t] <- level * exp(z[t])
    C[t] ~ dlnorm(log(recorded[t]), 1 / 0.09)
    left[t] <- N[t] * (1 + r * (1 - pow(N[t] / K, m - 1)) / (m - 1)) - C[t]
    survived[t] ~ dbern(step(left[t]))
    z[t + 1] ~ dnorm(log(max(left[t], 1e-30) / level), process_precision)
  }
  for (i in 1:indices) {
    offset[i] ~ dnorm(0, 1e-6)
    precision[i] ~ dgamma(0.001, 0.001) T(1, )
  }
  for (j in 1:length(y)) {
    y[j] ~ dnorm(offset[index[j]] + (z[year[j]] + z[year[j] + 1]) / 2, 1 / (0.01 + 1 / precision[index[j]]))
  }
  ln_status ~ dnorm(log(N[status_year] / K), 25)
  depletion <- N[years] / K
}"
start <- function(chain) {
  list(
    .RNG.name = "base::Mersenne-Twister", .RNG.seed = chain, r = 0.2, K = 6 * data$largest, level = 6 * data$largest,
    z = rep(0, data$years + 1), C = data$recorded, precision = rep(4, data$indices), process_precision = 50
  )
}
seconds <- system.time({
  fit <- jags.model(textConnection(model), data, lapply(1:4, start), n.chains = 4, quiet = TRUE)
  update(fit, iterations %/% 10, progress.bar = "none")
  draws <- coda.samples(fit, c("r", "K", "depletion"), iterations, thin = 5, progress.bar = "none")
})[["user.self"]]
ess <- posterior::summarise_draws(posterior::as_draws(draws), "ess_bulk")$ess_bulk
cat(median(as.numeric(ess)) / seconds)
