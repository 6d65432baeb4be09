package org.kansen.app;

/** A model of each kind, drawn at random and perhaps spoilt. */
final class AnyModel {
  /** What any model without groups may have besides. */
  private static final String EXTRAS =
      """
      flow R -> S at R / 50
      flow -> S at 2
      flow S -> R at if(t < 4, 0, 10)
      flow S -> R at 0.01 * (1 + sin(t / 2)) * S
      flow I -> at 0.01 * I
      event at 6: move 20 from S to R
      parameter gap = 3; event every gap from 2: move 1 from S to I
      event when I > 30: set gamma = 0.6
      event whenever I > 25: move 0.8 * I from I to R
      noise I by 0.1 * I
      process eta = ou(rate=0.5, sd=0.2); flow E -> R at exp(eta) * E / 9
      output when = time_of_peak(I)
      output usual = mean(I / N, from=2)
      """;

  private AnyModel() {}

  static String plain(Slips slips) {
    return slips.model(seir(slips, "parameter N = 500", "S * I / N"), EXTRAS);
  }

  static String inSteps(Slips slips) {
    return slips.model(
        common(slips)
            + """
            step 1
            parameter N = 500
            compartment S = N - 3, E, I = 3, R
            infect new_cases: S -> E draw %s
            flow E -> I %s
            flow I -> R draw binomial(I, gamma)
            """
                .formatted(
                    slips.any(
                        "binomial(S, 1 - exp(-beta * I / N))",
                        "poisson(beta * S * I / N)",
                        "negbin(mean=beta * S * I / N, k=2)"),
                    slips.any(
                        "draw binomial(E, 0.5)", "at E / 2", "after erlang(stages=2, mean=3)")),
        EXTRAS);
  }

  static String inSpace(Slips slips) {
    String space =
        "space %s cell 1 boundary %s kernel %s\nparameter N %s"
            .formatted(
                slips.any("4 by 3", "4 by 3", "12"),
                slips.any("reflecting", "periodic", "absorbing"),
                slips.any(
                    "gaussian(sd=1)",
                    "exponential(scale=2)",
                    "power_law(scale=1, exponent=4)",
                    "cauchy(scale=1)"),
                slips.any("= 500 * area", "= 200 + 20 * x", "from \"homes.csv\" totals"));
    return slips.model(
        seir(slips, space, "S * near(I) / N")
            .replace("S = N - 3, E, I = 3", "S = N - I, E, I = if(x < 1, 3, 0)"),
        EXTRAS);
  }

  static String onANetwork(Slips slips) {
    String network =
        slips.any(
            "random(degree=6)",
            "scale_free(degree=4)",
            "small_world(degree=4, rewire=0.1)",
            "regular(degree=3)",
            "negbin(mean=5, k=1)",
            "complete()",
            "from \"degrees.csv\"",
            "from \"links.csv\"",
            "from \"links.csv\" population \"roster.csv\"");
    return slips.model(
        seir(
            slips,
            "parameter N = 40\nnetwork " + network,
            slips.any("S * near(I) / N", "S * near(I) / near(N)", "S * (near(I) + 0.5 * I) / N")),
        EXTRAS);
  }

  static String withGroups(Slips slips) {
    return slips.model(
        """
        group age %s
        parameter N[age] %s
        parameter C[age, age] %s
        unknown beta = 0.2 in (0, 5)
        parameter gamma = 0.3
        start 2020-03-01
        compartment S[a in age] = N[a] - I[a], E[age], I[age] = 2, R[age]
        infect new_cases: S[a] -> E[a] at beta * S[a] * sum(b in age: C[a, b] * I[b] / N[b])
        flow E[a] -> I[a] %s
        flow I[a] -> R[a] at gamma * I[a]
        observe reports[a in age] ~ poisson(0.5 * new(new_cases[a]))
        output top = peak(I)
        scenario less: beta = beta / 2 from 5
        """
            .formatted(
                slips.any("= 0-19, 20-39, 40-59", "from \"contacts.csv\""),
                slips.any("= [300, 500, 200]", "from \"population.csv\""),
                slips.any(
                    "= [[4, 1, 0.5], [1, 3, 1], [0.5, 1, 2]]",
                    "from \"contacts.csv\"",
                    "from \"contacts.csv\" population \"population.csv\" reciprocal"),
                slips.any("at E[a] / 2", "after erlang(stages=2, mean=3)")),
        """
        flow S[a] -> S[a + 1] at S[a] / 100
        flow E[a] -> E[b] at 0.01 * C[a, b] * E[a]
        flow R[a] -> S[a] at R[a] / 50
        flow S[a] -> R[a] at if(a >= 40, 5, 0)
        flow -> S[0-19] at 2
        event at 6: move 20 from S[0-19] to R[0-19]
        event when sum(I) > 30: set gamma = 0.6
        output ill[a in age] = final(total(new_cases[a])) / N[a]
        """);
  }

  private static String seir(Slips slips, String people, String contacts) {
    return common(slips)
        + """
        %s
        compartment S = N - 3, E, I = 3, R
        infect new_cases: S -> E at beta * %s
        flow E -> I %s
        flow I -> R at gamma * I
        """
            .formatted(people, contacts, slips.any("at E / 2", "after erlang(stages=2, mean=3)"));
  }

  private static String common(Slips slips) {
    return """
    unknown beta = 0.9 in (0, 5)%s
    parameter gamma = 0.3
    start 2020-03-01
    observe cases ~ %s
    output top = peak(I)
    scenario less: beta = beta / 2 from 5
    """
        .formatted(
            slips.any("", "", " ~ lognormal(mean=1, sd=0.5)"),
            slips.any(
                "poisson(1 + new(new_cases))",
                "negbin(mean=I, k=5)",
                "normal(I, 10)",
                "poisson(0.1 + delayed(new(new_cases), gamma(mean=2, sd=1)))"));
  }
}
