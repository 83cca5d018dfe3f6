# Writes loo.csv: simulated log likelihoods, a row for each observation, after what R's loo makes of them.
# The last row has the standard error of elpd and a pseudo-BMA weight.
#   Rscript loo.R > loo.csv
set.seed(1)
mu <- rnorm(600, 0, 0.7)
ll <- round(mapply(function(y, sd) dnorm(y, mu, sd, log = TRUE), c(0, 0.5, -1, 1.5, 3, 6), c(4, 2, 1, 1, 1, 1)), 7)
fit <- suppressWarnings(loo::loo(ll, r_eff = rep(1, ncol(ll)), save_psis = TRUE))
point <- fit$pointwise
largest <- apply(weights(fit$psis_object, log = FALSE), 2, max)
write.table(cbind(point[, "elpd_loo"], point[, "p_loo"], fit$diagnostics$pareto_k, largest, t(ll)),
            sep = ",", row.names = FALSE, col.names = FALSE)
weight <- loo::pseudobma_weights(cbind(point[1:2, "elpd_loo"], point[3:4, "elpd_loo"]), BB = FALSE)[[1]]
cat(format(fit$estimates["elpd_loo", "SE"], digits = 15), ",", format(weight, digits = 15), "\n", sep = "")
