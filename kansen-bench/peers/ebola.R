# The Ebola model for deSolve, and a timer. Every script here prints the state Ih on day 480, or the
# fitted beta, after its time, so that the benchmark can check that all solve the same problem.
published <- c(beta = 0.39, q = 5.2, delta = 0.63)
initial <- c(S = 22.1e6 - 1, E = 0, If = 1, Ih = 0, R = 0, Dd = 0, Dn = 0)

slopes <- function(t, y, p) {
  free <- y[[3]]
  isolated <- y[[4]]
  delta <- p[[3]]
  infections <- p[[1]] * y[[1]] * free / (y[[1]] + y[[2]] + free + y[[5]])
  list(c(
    -infections,
    infections - y[[2]] / 11.4,
    y[[2]] / 11.4 - free / p[[2]] - 0.1 * free,
    free / p[[2]] - 0.1 * isolated,
    0.1 * ((1 - delta) * free + (1 - 0.5 * delta) * isolated),
    0.1 * delta * (0.6 * free + 0.5 * isolated),
    0.1 * delta * 0.4 * free
  ))
}

# The median microseconds for one solution, after a warm-up.
microseconds <- function(batch, solutions) {
  batch()
  1e6 * median(replicate(9, system.time(batch())[["elapsed"]])) / solutions
}
