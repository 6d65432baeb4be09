# W1 with deSolve and a model in C, by the fastest of three methods.
source("ebola.R")
invisible(file.copy("ebola.c", tempdir()))
setwd(tempdir())
invisible(system2(file.path(R.home("bin"), "R"), "CMD SHLIB ebola.c", stdout = FALSE))
dyn.load(paste0("ebola", .Platform$dynlib.ext))
solve <- function(method) {
  deSolve::ode(initial, 0:480, "slopes", NULL, method, dllname = "ebola", initfunc = NULL, rtol = 1e-8, atol = 1e-8)
}
times <- sapply(c("lsoda", "adams", "ode45"), function(method) {
  microseconds(function() for (i in 1:500) solve(method), 500)
})
cat(min(times), solve(names(which.min(times)))[481, "Ih"], "\n")
