# W7: a new model is compiled and run once. The whole process is timed.
source("ebola-odin.R")
cat(simulator(1)()[4, 1, 481], "\n")
