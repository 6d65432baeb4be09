package org.kansen.app.command;

import org.jspecify.annotations.Nullable;
import org.kansen.app.describe.VaccineReport;
import org.kansen.app.report.Report;
import org.kansen.estimate.vaccine.VaccineOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code kansen vaccine}. */
@Command(
    name = "vaccine",
    description = "Give the coverage needed, what a campaign leaves, and efficacy from a trial.")
final class VaccineCommand extends Task {
  @Option(
      names = "--r0",
      order = 1,
      paramLabel = "R",
      description = "The basic reproduction number.")
  @Nullable String r0;

  @Option(
      names = "--efficacy",
      order = 2,
      paramLabel = "SHARE",
      description = "The efficacy against infection (default: 1).")
  @Nullable String efficacy;

  @Option(
      names = "--vaccinated",
      order = 3,
      paramLabel = "CASES/N",
      description = "A trial's vaccinated arm: its cases, over its people or their time at risk.")
  @Nullable String vaccinated;

  @Option(names = "--control", order = 4, paramLabel = "CASES/N", description = "Its control arm.")
  @Nullable String control;

  @Option(
      names = "--coverage",
      order = 5,
      paramLabel = "SHARE",
      description = "The share that a campaign vaccinates.")
  @Nullable String coverage;

  @Option(
      names = "--immune",
      order = 6,
      paramLabel = "SHARE",
      description = "The share who are immune already (default: 0).")
  String immune = "0";

  @Option(
      names = "--leaky",
      order = 7,
      description = "It lowers everyone's risk at each contact, instead of protecting some wholly.")
  boolean leaky;

  @Mixin LevelChoice level = new LevelChoice();

  @Override
  Report report(Session session) {
    VaccineOptions options =
        VaccineOptions.DEFAULT
            .withImmune(number(immune, "--immune"))
            .withLeaky(leaky)
            .withLevel(level.share);
    options = r0 == null ? options : options.withR0(number(r0, "--r0"));
    options = efficacy == null ? options : options.withEfficacy(number(efficacy, "--efficacy"));
    options = coverage == null ? options : options.withCoverage(number(coverage, "--coverage"));
    options =
        vaccinated == null && control == null
            ? options
            : options.withTrial(arm(vaccinated, "--vaccinated"), arm(control, "--control"));
    return VaccineReport.of(session.kansen.vaccine(options), options);
  }

  private static VaccineOptions.Arm arm(@Nullable String text, String option) {
    Fraction arm = Fraction.of(text, option, "--vaccinated 8/18198 --control 162/18325");
    return new VaccineOptions.Arm(arm.count(), arm.of());
  }
}
