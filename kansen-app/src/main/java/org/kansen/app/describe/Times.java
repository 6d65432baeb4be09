package org.kansen.app.describe;

import java.time.LocalDate;
import org.kansen.app.report.Chart;
import org.kansen.app.report.Value;
import org.kansen.math.Estimate;
import org.kansen.model.Timeline;
import org.kansen.problem.internal.Words;

/** Shows a model's times as dates where it has them. */
record Times(Timeline timeline, double last) {
  /** Past this many days, a chart is easier to read by its time. */
  private static final double LONGEST_CALENDAR = 365_000;

  private boolean onCalendar() {
    return timeline.date(0).isPresent()
        && timeline.date(last).isPresent()
        && last * timeline.unit().days() < LONGEST_CALENDAR;
  }

  Chart.Axis axis() {
    return onCalendar()
        ? new Chart.Axis("Date", Chart.Scale.DATE)
        : new Chart.Axis("Time (" + Words.spelling(timeline.unit()) + "s)", Chart.Scale.LINEAR);
  }

  double position(double time) {
    return onCalendar() ? timeline.epochDay(time) : time;
  }

  /** A time as a mark on an axis. */
  String label(double time) {
    return onCalendar() ? date(time) : Words.number(time);
  }

  /** A time's date, or "". */
  String date(double time) {
    return timeline.date(time).map(LocalDate::toString).orElse("");
  }

  /** The date of the day within which a time lies, where day 1 ends at t = 1; or "". */
  String dayOf(double time) {
    return Double.isFinite(time) ? date(Math.ceil(time - 1e-9)) : "";
  }

  /** A value that is a time, with its date and those of its interval. */
  Value dated(Value value) {
    Estimate time = value.cautious();
    String ends =
        date(time.lower()).isEmpty() || date(time.upper()).isEmpty()
            ? ""
            : " (" + date(time.lower()) + " to " + date(time.upper()) + ")";
    return date(time.value()).isEmpty()
        ? value
        : value.with("date", date(time.value())).noting(date(time.value()) + ends);
  }

  /** A time in a sentence, such as {@code day 12 (2020-01-13)}. */
  String phrase(double time) {
    return Words.spelling(timeline.unit())
        + " "
        + Words.number(time)
        + (date(time).isEmpty() ? "" : " (" + date(time) + ")");
  }
}
