/* The Ebola model at its published values, in the form that deSolve calls. */
void slopes(int *n, double *t, double *y, double *dy, double *out, int *ip) {
  const double beta = 0.39, q = 5.2, delta = 0.63;
  double infections = beta * y[0] * y[2] / (y[0] + y[1] + y[2] + y[4]);
  dy[0] = -infections;
  dy[1] = infections - y[1] / 11.4;
  dy[2] = y[1] / 11.4 - y[2] / q - 0.1 * y[2];
  dy[3] = y[2] / q - 0.1 * y[3];
  dy[4] = 0.1 * ((1 - delta) * y[2] + (1 - 0.5 * delta) * y[3]);
  dy[5] = 0.1 * delta * (0.6 * y[2] + 0.5 * y[3]);
  dy[6] = 0.1 * delta * 0.4 * y[2];
}
