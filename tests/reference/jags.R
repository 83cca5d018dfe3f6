# One Schaefer stock in JAGS. Prints DIC as Shoal defines it, or the quantiles of r, K and depletion.
#   Rscript tests/reference/jags.R dic data/scalloped-hammerhead/scalloped.csv > tests/reference/dic.csv
#   Rscript tests/reference/jags.R albacore ALBACORE.csv > tests/reference/albacore.csv
suppressMessages(library(rjags))
arg <- commandArgs(TRUE)
rows <- read.csv(arg[2])
if (arg[1] == "dic") {
  catch <- rows$value[rows$series == "catch"]
  obs <- rows[!rows$series %in% c("catch", "GACP", "NMFS-LL-NE"), ]
  data <- list(y = log(obs$value), year = obs$year - 1980, of = match(obs$series, unique(obs$series)))
  priors <- "r ~ dnorm(0.0661, 1 / 0.0996); log_K ~ dunif(log(max(C)), log(35677)); K <- exp(log_K)
    level ~ dunif(0.01 * K, K); process <- process_var; process_var ~ dunif(1e-5, 1)
    for (i in 1:max(of)) { Q[i] ~ dunif(1e-4 * level, 3 * level); log_Q[i] <- log(Q[i]); v[i] ~ dunif(1e-5, 1) }"
  start <- list(r = 0.2, log_K = log(300), level = 200, Q = rep(1, 6))
} else {
  catch <- rows$catch
  data <- list(y = log(rows$cpue), year = seq_along(catch), of = rep(1, length(catch)))
  priors <- "r ~ dlnorm(-1.38, 3.845); K ~ dlnorm(5.0429, 3.7604) T(max(C), 1000); level <- K
    tau ~ dgamma(3.7855, 0.010223); process <- 1 / tau
    log_Q[1] ~ dunif(log(0.01 * K), log(2 * K)); precision ~ dgamma(1.7086, 0.0086139); v[1] <- 1 / precision"
  start <- list(r = 0.3, K = 300, log_Q = log(60))
}
# Abundance is level * exp(z), which JAGS mixes better on. The floor only keeps log() defined.
text <- paste("model {", priors, "
  z[1] ~ dnorm(0, 1 / process)
  for (t in 1:length(C)) { N[t] <- level * exp(z[t]) }
  for (t in 2:length(C)) { z[t] ~ dnorm(log(max(N[t-1] * (1 + r * (1 - N[t-1] / K)) - C[t-1], 1e-30) / level), 1 / process) }
  for (j in 1:length(y)) { fitted[j] <- log_Q[of[j]] + z[year[j]]; y[j] ~ dnorm(fitted[j], 1 / v[of[j]]) }
  depletion <- N[length(C)] / K }")
inits <- lapply(1:4, function(chain) c(start, list(z = 0 * catch, .RNG.name = "base::Mersenne-Twister", .RNG.seed = chain)))
fit <- jags.model(textConnection(text), c(data, list(C = catch)), inits, n.chains = 4, quiet = TRUE)
update(fit, 5000, progress.bar = "none")
draws <- coda.samples(fit, c("r", "K", "depletion", "fitted", "v"), 100000, thin = 10, progress.bar = "none")
all <- as.matrix(draws)
by_chain <- function(x) matrix(x, ncol = 4)
if (arg[1] == "dic") {
  fitted <- all[, paste0("fitted[", seq_along(data$y), "]")]
  sd <- sqrt(all[, paste0("v[", data$of, "]")])
  deviance <- function(fitted, sd) -2 * sum(dlnorm(exp(data$y), fitted, sd, log = TRUE))
  each <- sapply(seq_len(nrow(all)), function(i) deviance(fitted[i, ], sd[i, ]))
  pD <- mean(each) - deviance(apply(fitted, 2, median), apply(sd, 2, median))
  out <- data.frame(DIC = mean(each) + pD, pD, mcse = 2 * posterior::mcse_mean(by_chain(each)))
} else {
  out <- do.call(rbind, lapply(c("r", "K", "depletion"), function(name) data.frame(
    quantity = name, t(quantile(all[, name], c(0.025, 0.25, 0.5, 0.75, 0.975))), ess = posterior::ess_bulk(by_chain(all[, name])))))
}
write.csv(format(out, digits = 5, trim = TRUE), row.names = FALSE, quote = FALSE)
