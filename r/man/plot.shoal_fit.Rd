\name{plot.shoal_fit}
\alias{plot.shoal_fit}
\title{Plot a fit}
\description{Medians and 95\% intervals, with up to four stocks a page.}
\usage{
\method{plot}{shoal_fit}(x, type = c("posteriors", "trajectories", "kobe"), stock = NULL, ...)
}
\arguments{
\item{x}{A fit.}
\item{type}{The posteriors of r, K and depletion; the stock's size, B/Bmsy and F/Fmsy through the years; or the Kobe plot.}
\item{stock}{Which stocks; all by default.}
\item{\dots}{Not used.}
}
\value{The fit, invisibly.}
