# W6: the point estimate alone, by Nelder-Mead from the published values. The whole process is timed.
source("ebola.R")
reports <- read.csv("../../examples/ebola/ebola_2014_total.csv")
reports <- reports[reports$date <= "2014-10-31", ]
days <- as.numeric(as.Date(reports$date) - as.Date("2014-03-25"))
misfit <- function(x) {
  p <- c(exp(x[1]), 5.2, plogis(x[2]))
  y <- deSolve::lsoda(initial, c(0, days + exp(x[3])), slopes, p, rtol = 1e-8, atol = 1e-8)[-1, ]
  -sum(dpois(reports$cases, y[, "Ih"] + y[, "Dd"], log = TRUE), dpois(reports$deaths, y[, "Dd"], log = TRUE))
}
cat(exp(optim(c(log(0.39), qlogis(0.63), log(202)), misfit)$par[1]), "\n")
