test_that("the defaults are JABBA's", {
  fit <- expect_silent(shoal_jabba(ling[1:2], ling[c(1, 3)], ess = 400))
  priors <- fit$settings$priors
  expect_equal(priors$r[c("median", "variance")], list(median = 0.2, variance = 0.25))
  expect_equal(priors$k[c("cv", "median")], list(cv = 1, median = list(relative = TRUE, value = 8)))
  expect_equal(c(priors$p$median, priors$p$cv, priors$catchError$sd, priors$fixedSd$withoutSe), c(0.9, 0.25, 0.1, 0.1))
})

test_that("each argument has JABBA's meaning", {
  settings <- jabba(
    model.type = "Pella_m", BmsyK = 0.35, shape.CV = 0.2, r.prior = c(0.3, 0.4), K.prior = c(1200, 0.5),
    psi.prior = c(0.8, 0.1), b.prior = c(1.2, 0.2, NA, "bbmsy"), catch.cv = 0.2, catch.error = "under",
    sigma.est = FALSE, fixed.obsE = 0.2, igamma = c(3, 0.02), Plim = 0, sets.q = 1
  )$settings
  priors <- settings$priors
  expect_equal(c(settings$production$peak, priors$shapeSd, priors$r$variance), c(0.35, 0.2, 0.16))
  expect_equal(c(priors$k$median$value, priors$k$cv, priors$p$cv), c(1200, 0.5, 0.1))
  expect_equal(as.list(settings$statusPriors[c("quantity", "year", "sd")]),
               list(quantity = "n_over_nmsy", year = 2020, sd = 0.2))
  expect_equal(priors$catchError, list(sd = 0.2, underReported = TRUE))
  expect_equal(list(priors$indexVariance$family, priors$fixedSd$withoutSe), list("none", 0.2))
  expect_equal(c(priors$processVariance$shape, priors$processVariance$scale), c(3, 0.02))

  priors <- jabba(r.dist = "range", r.prior = "Medium", K.dist = "range", K.prior = 500 * c(1, exp(2)),
                  sigma.proc = 0.1, add.catch.CV = FALSE)$settings$priors
  expect_equal(c(priors$r$median, priors$r$variance), c(0.4, log(2)^2 / 4))
  expect_equal(c(priors$k$median$value, priors$k$cv), c(500 * exp(1.125), sqrt(exp(0.25) - 1)))
  expect_equal(c(priors$processVariance$value, priors$catchError$sd), c(0.01, 0))
})

test_that("fleets are summed, errors pair by position, and a missing one is 0.3", {
  cpue <- data.frame(Yr = ling$year, Catch = ling$survey, A = rev(ling$survey))
  se <- data.frame(Yr = ling$year, A = 0.1, Catch = c(NA, rep(0.9, 19)))
  fleets <- data.frame(Yr = ling$year, Line = ling$catch / 4, Net = 3 * ling$catch / 4)
  fit <- quietly(shoal_jabba(fleets, cpue, se, ess = 400))
  plain <- data.frame(ling[1:2], one = cpue[[2]], se_one = 0.1, two = cpue[[3]], se_two = c(0.3, rep(0.9, 19)))
  same <- quietly(shoal_fit(plain, priors = "jabba", catch_error = 0.1, ess = 400))
  expect_equal(summary(fit)$q50, summary(same)$q50)
  expect_true(all(c("q[index Catch]", "q[A]") %in% summary(fit)$quantity))
})

test_that("a catch alone is fitted with a status prior", {
  fit <- quietly(shoal_jabba(ling[1:2], b.prior = c(0.3, 0.05, 2020, "bk"), ess = 400))
  expect_equal(median_of(fit, "depletion"), 0.3, tolerance = 0.05)
})

test_that("what Shoal cannot honour is an error that names it", {
  refused <- list(
    Plim = 0.25, sets.q = 2, psi.dist = "beta", projection = TRUE, auxiliary = ling, proc.dev.all = 2005, ni = 30000,
    catch.cv = data.frame(ling$year, 1:20 / 100), b.prior = c(0.5, 0.2, 1900, "bk"), model.type = "Ricker",
    r.prior = 0.3, se = ling
  )
  for (name in names(refused)) {
    expect_error(do.call(jabba, refused[name]), paste0("'", name, "'"), fixed = TRUE, class = "shoal_error")
  }
  expect_warning(shoal_jabba(ling[1:2], ling[c(1, 3)], BmsyK = 0.3, ess = 400), "'BmsyK' has no effect")
})

test_that("on bigeye tuna it gives the medians of JABBA 2.3.5", {
  folder <- file.path(Sys.getenv("SHOAL_OUTSIDE"), "bigeye")
  skip_if_not(dir.exists(folder), "the files of real assessments are not here")
  fit <- quietly(do.call(shoal_jabba, lapply(file.path(folder, c("catch.csv", "cpue.csv", "se.csv")), read.csv)))
  ours <- c(vapply(c("r", "K", "depletion", "MSY"), median_of, 0, fit = fit), shoal_status(fit)$F_over_Fmsy)
  # JABBA's ESS for r and K is about 100.
  expect_true(all(abs(ours / c(0.307, 1128000, 0.309, 87090, 1.44) - 1) < c(0.1, 0.1, 0.05, 0.05, 0.05)))
})
