# W5 with EpiEstim. It prints the seconds, and the mean of all upper limits.
suppressMessages(library(EpiEstim))
counts <- read.csv("../target/scratch/series.csv")[-1]
config <- make_config(list(mean_si = 4.7, std_si = 2.9, t_start = 2:359, t_end = 8:365))
seconds <- system.time(
  uppers <- sapply(counts, function(cases) {
    mean(suppressWarnings(estimate_R(cases, method = "parametric_si", config = config))$R$`Quantile.0.975(R)`)
  })
)[["elapsed"]]
cat(seconds, sprintf("%.10f", mean(uppers)), "\n")
