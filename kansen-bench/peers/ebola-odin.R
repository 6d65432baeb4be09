# The Ebola model for odin2, which compiles it to C++ for dust2.
ebola <- odin2::odin({
  infections <- beta * S * If / (S + E + If + R)
  deriv(S) <- -infections
  deriv(E) <- infections - E / 11.4
  deriv(If) <- E / 11.4 - If / q - 0.1 * If
  deriv(Ih) <- If / q - 0.1 * Ih
  deriv(R) <- 0.1 * ((1 - delta) * If + (1 - 0.5 * delta) * Ih)
  deriv(Dd) <- 0.1 * delta * (0.6 * If + 0.5 * Ih)
  deriv(Dn) <- 0.1 * delta * 0.4 * If
  initial(S) <- 22.1e6 - 1
  initial(E) <- 0
  initial(If) <- 1
  initial(Ih) <- 0
  initial(R) <- 0
  initial(Dd) <- 0
  initial(Dn) <- 0
  beta <- parameter(0.39)
  q <- parameter(5.2)
  delta <- parameter(0.63)
}, quiet = TRUE, debug = FALSE)

simulator <- function(copies) {
  control <- dust2::dust_ode_control(atol = 1e-8, rtol = 1e-8)
  system <- dust2::dust_system_create(ebola, list(), n_particles = copies, preserve_particle_dimension = TRUE, ode_control = control)
  function() {
    dust2::dust_system_set_time(system, 0)
    dust2::dust_system_set_state_initial(system)
    dust2::dust_system_simulate(system, 0:480)
  }
}
