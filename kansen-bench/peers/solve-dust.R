# W1 with dust2, in batches of whichever size is fastest.
source("ebola.R")
source("ebola-odin.R")
times <- sapply(c(20, 100, 1000), function(copies) {
  simulate <- simulator(copies)
  microseconds(function() for (i in seq_len(2000 / copies)) simulate(), 2000)
})
cat(min(times), simulator(1)()[4, 1, 481], "\n")
