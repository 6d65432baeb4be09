package org.kansen.app.command;

/** The ways to run a model. */
enum Engine {
  DETERMINISTIC
}
