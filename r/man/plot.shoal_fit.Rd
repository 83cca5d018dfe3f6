\name{plot.shoal_fit}
\alias{plot.shoal_fit}
\alias{plot.shoal_runs}
\alias{shoal_figure}
\title{Figures of a fit or of runs}
\description{
The figures of Shoal's page and report. \code{plot} draws one, and \code{shoal_figure} gives it to restyle or save.
They need \pkg{ggplot2}. Without it, \code{plot} still draws plainer posteriors, trajectories and Kobe plots.
}
\usage{
\method{plot}{shoal_fit}(x, type = "posteriors", stock = NULL, ...)

\method{plot}{shoal_runs}(x, stock = NULL, type = "runs", ...)

shoal_figure(fit, type, stock = NULL, catches = NULL, rules = NULL, limit = NULL, ...,
             f = NULL)
}
\arguments{
\item{x, fit}{A fit, or runs from \code{\link{shoal_runs}}.}
\item{type}{The kind of figure. See below.}
\item{stock}{Which stocks; all by default. Most studies of fewer are quicker. For runs it may instead be the kind: \code{plot(runs, "ensemble")}.}
\item{catches}{The catches of \code{"projection"} and \code{"ensemble"}.}
\item{rules, limit}{The rules that \code{"rules"} tests, and its limit, as for \code{\link{shoal_loop}}.}
\item{\dots, f}{The kind's further arguments. \code{plot} passes them to \code{shoal_figure}. One that the kind does not
  use gives a warning.}
}
\section{Kinds}{
\describe{
\item{\code{data}, \code{overview}, \code{posteriors}, \code{trajectories}, \code{risk}, \code{kobe}, \code{production},
  \code{record}}{The data and the results. The overview has each trajectory with its indices, and for several stocks one
  Kobe plot of those that have a status.}
\item{\code{fits}, \code{residuals}, \code{deviations}, \code{osa}, \code{trace}, \code{drop}}{The checks. \code{drop}
  refits without each index in turn.}
\item{\code{retro}, \code{hindcast}}{The peels and their forecasts. \code{peels} is 5 by default.}
\item{\code{sensitivity}, \code{robustness}, \code{sweep}}{One result under single changes, under so many
  \code{combinations} of them, or along one prior. \code{result} is \code{"N_over_Nmsy"} by default, or
  \code{"F_over_Fmsy"}, \code{"p_overfished"}, \code{"p_overfishing"}, \code{"MSY"}, \code{"r"}, \code{"K"},
  \code{"depletion"} or \code{"advised_catch"}, which takes the terms of \code{\link{shoal_advice}}. \code{sweep} names
  the prior as the page does, such as \code{"K upper bound"}; an unknown name lists them all.}
\item{\code{grid}}{The scenarios S1 to S7 under the fit's model, where S1 is the fit's priors and the caption explains the rest.
  \code{overlay} names
  another model, such as \code{"M3"}, or a scenario whose five models are to be shown.}
\item{\code{pooling}}{Each stock's r, alone and pooled.}
\item{\code{methods}}{Least squares, maximum likelihood and three Bayesian models, side by side.}
\item{\code{mle}}{The fit without priors. \code{errors} is \code{"per-index"}, \code{"common"} or
  \code{"inverse-variance"}; \code{weight} is named by index; \code{initial_depletion} is a share or \code{"estimate"}.
  \code{bootstrap} is a number of refits, from which the future is projected as for \code{rebuilding}.}
\item{\code{combined}}{The stock's indices combined into one, after Conn (2010).}
\item{\code{projection}}{The stock under each catch, with the terms of \code{\link{shoal_advice}}.}
\item{\code{rebuilding}}{The future under a \code{catch_share} of the last catch, or a constant \code{f}, the share
  of the stock that is caught. Either begins in the year after the data. For catches in their unit, an interim year and a goal,
  use \code{projection}.}
\item{\code{rules}}{A closed loop, with the arguments of \code{\link{shoal_loop}}. For runs, their ensemble is the truth.}
\item{\code{runs}, \code{ensemble}}{For runs: their overlays; the Kobe plot and the projection of their ensemble.}
}
}
\value{
A ggplot, or for several panels a list of them, which prints as one figure and which \code{ggsave} takes.
\code{figure & theme_bw()} restyles all its panels. A figure of a fit that fails a check is drawn, and its title and
caption say so. \code{plot} returns the figure invisibly, but for
\code{"posteriors"}, \code{"trajectories"} and \code{"kobe"} the fit.
}
