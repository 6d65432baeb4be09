package org.kansen.inference;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kansen.data.Series;
import org.kansen.math.Estimate;
import org.kansen.model.Model;
import org.kansen.problem.Problem;

/**
 * What the next counts will be. Predictions' times are on the data's clock.
 *
 * @param model the fitted model
 * @param data the counts that it was fitted to
 * @param posterior the fit, if it was made here by sampling
 * @param counts each of those counts beside the model
 * @param predictions each column's counts after the data
 * @param totals in space, those of each observation of counts, added up over its places
 * @param backtest each past forecast beside what then happened
 * @param warnings all that should temper trust in it
 */
public record Forecast(
    Model model,
    Series data,
    Optional<Posterior> posterior,
    List<Fitted> counts,
    List<Prediction> predictions,
    List<Prediction> totals,
    List<Scored> backtest,
    List<Problem> warnings) {
  /** The 23 levels of the forecast hubs. */
  public static final List<Double> LEVELS =
      Stream.of(
              Stream.of(0.01, 0.025),
              IntStream.rangeClosed(1, 19).mapToObj(i -> i / 20.0),
              Stream.of(0.975, 0.99))
          .flatMap(part -> part)
          .toList();

  /**
   * One count to come.
   *
   * @param column its column
   * @param row its time and period, with no value
   * @param quantiles its quantile at each of the {@link #LEVELS}
   */
  public record Prediction(String column, Series.Count row, List<Double> quantiles) {
    /**
     * Its median, with the central interval that holds a share.
     *
     * @throws IllegalArgumentException unless the share is 0.1, 0.2, …, 0.9, 0.95 or 0.98
     */
    public Estimate within(double share) {
      int lower = LEVELS.indexOf(Math.rint(500 * (1 - share)) / 1000);
      if (lower < 0 || lower >= LEVELS.size() / 2) {
        throw new IllegalArgumentException(
            "a forecast has no quantiles for a share of "
                + share
                + "; use 0.1, 0.2, …, 0.9, 0.95 or 0.98");
      }
      return new Estimate(
          quantiles.get(LEVELS.size() / 2),
          quantiles.get(lower),
          quantiles.get(LEVELS.size() - 1 - lower));
    }

    /**
     * The weighted interval score of Bracher and others (2021), in the count's unit. Lower is
     * better.
     */
    public double score(double observed) {
      return 2
          * IntStream.range(0, LEVELS.size())
              .mapToDouble(
                  i ->
                      ((observed <= quantiles.get(i) ? 1 : 0) - LEVELS.get(i))
                          * (quantiles.get(i) - observed))
              .average()
              .orElseThrow();
    }
  }

  /**
   * A past forecast of one count.
   *
   * @param cutoff the time of the last row that it knew
   * @param prediction the model's forecast
   * @param baseline that of a flat line through the latest counts
   * @param observed the count
   */
  public record Scored(
      double cutoff, Prediction prediction, Prediction baseline, double observed) {}
}
