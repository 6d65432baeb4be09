package org.kansen.inference.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.kansen.data.internal.Json;
import org.kansen.model.TimeUnit;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Origin;
import org.kansen.model.internal.Parameter;
import org.kansen.model.internal.Region;
import org.kansen.model.internal.Space;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Printer;
import org.kansen.model.internal.expr.Tape;
import org.kansen.model.internal.expr.Walk;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.Problem;
import org.kansen.problem.internal.Words;

/**
 * Writes a fit as JSON, and lays a saved fit over a model. {@code docs/formats.md} has the format.
 */
public final class SavedFit {
  /** The name of a saved fit in an output folder. */
  public static final String FILE = "fit.json";

  /** The size of the largest saved fit, in bytes. */
  public static final int LARGEST_FILE = 32 << 20;

  private static final int FORMAT = 1;

  private final Place place;
  private final Map<?, ?> saved;

  private SavedFit(String file, String text) {
    place = Place.of(file, 0);
    try {
      saved = Json.parse(text) instanceof Map<?, ?> map ? map : Map.of();
    } catch (IOException e) {
      throw damaged("it is not complete JSON");
    }
  }

  /** The text to save. */
  public static String text(CheckedModel model) {
    Origin written = model.origin();
    Region region = Objects.requireNonNull(model.region());
    double[] values = model.values();
    Map<String, Object> estimated = new LinkedHashMap<>();
    Map<String, Object> held = new LinkedHashMap<>();
    for (int i = 0; i < values.length; i++) {
      Parameter parameter = model.parameters().get(i);
      Parameter original = written.parameters().get(i);
      if (parameter.estimated()) {
        estimated.put(parameter.name(), values[i]);
      } else if (!model.script().habitat().provides(i)
          && (original.estimated()
              || !original.value().equals(parameter.value())
              || !Objects.equals(original.course(), parameter.course()))) {
        boolean follows = parameter.value().uses(Expr.Kind.PARAMETER);
        held.put(
            parameter.name(),
            follows
                ? Printer.print(
                    parameter.value(),
                    v -> model.strata().quoted(model.parameters().get(v.index()).name()))
                : (Object) values[i]);
      }
    }
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("format", FORMAT);
    json.put("method", region.draws().isEmpty() ? "mle" : region.byChance() ? "pmcmc" : "mcmc");
    model.scenario().ifPresent(name -> json.put("scenario", name));
    Stream.ofNullable(model.space())
        .filter(Space::diffusion)
        .forEach(any -> json.put("approximate", "diffusion"));
    json.put("model", model.text());
    if (!digest(model).isEmpty()) {
      json.put("arrays", digest(model));
    }
    if (!written.dated() && model.start() != null) {
      json.put("start", model.start().anchor().toString());
    }
    json.put("held", held);
    json.put("unknowns", List.copyOf(estimated.keySet()));
    json.put("best", List.copyOf(estimated.values()));
    json.put("until", region.until());
    json.put("level", region.level());
    json.put("ridge", region.ridge());
    json.put("axes", region.axes());
    json.put("extremes", region.extremes());
    if (!region.draws().isEmpty()) {
      json.put("draws", region.draws());
    }
    json.put(
        "warnings",
        region.warnings().stream()
            .map(
                warning ->
                    new TreeMap<>(
                        Map.of(
                            "code",
                            warning.code().id(),
                            "message",
                            warning.message(),
                            "remedy",
                            warning.remedy())))
            .toList());
    return Json.write(json);
  }

  /** A checksum of the numbers that a model took from files, or "" if it took none. */
  static String digest(CheckedModel model) {
    CRC32 checksum = new CRC32();
    Walk.postOrder(
            model.origin().parameters().stream()
                .map(Parameter::course)
                .filter(Objects::nonNull)
                .toList())
        .stream()
        .filter(Expr.Constant.class::isInstance)
        .forEach(
            each ->
                checksum.update(
                    Double.toHexString(Tape.valueOf(each, new double[0]))
                        .getBytes(StandardCharsets.UTF_8)));
    Stream.concat(
            model.origin().parameters().stream().map(each -> Map.entry(each.name(), each.value())),
            model.compartments().stream().map(each -> Map.entry(each.name(), each.initial())))
        .filter(
            each ->
                Stream.ofNullable(model.strata().named().get(each.getKey()))
                        .anyMatch(member -> !member.file().isEmpty())
                    && each.getValue() instanceof Expr.Constant)
        .forEach(
            each ->
                checksum.update(
                    (each.getKey()
                            + Double.toHexString(Tape.valueOf(each.getValue(), new double[0])))
                        .getBytes(StandardCharsets.UTF_8)));
    Stream.ofNullable(model.space())
        .flatMap(space -> space.maps().values().stream())
        .flatMap(map -> Stream.of(map.x(), map.y(), map.values()))
        .forEach(
            numbers ->
                checksum.update(
                    Integer.toString(Arrays.hashCode(numbers)).getBytes(StandardCharsets.UTF_8)));
    return checksum.getValue() == 0 ? "" : Long.toHexString(checksum.getValue());
  }

  /** The model at the values of a saved fit. The file's name appears in messages. */
  public static CheckedModel apply(String file, String text, CheckedModel model) {
    return new SavedFit(file, text).over(model);
  }

  /** The file of the fit saved in a folder, or the file itself if that is what was named. */
  public static Path locate(Path saved) {
    Path file = Files.isDirectory(saved) ? saved.resolve(FILE) : saved;
    if (!Files.exists(file)) {
      throw new KansenException(
          Code.BAD_SAVED_FIT,
          "there is no saved fit here",
          "name the folder that 'fit --out' wrote",
          Place.of(saved.toString(), 0));
    }
    return file;
  }

  /** The error for a file that a later release wrote, such as a "fit" or a "checkpoint". */
  static KansenException tooNew(String kind, int known, Place place) {
    return new KansenException(
        Code.BAD_SAVED_FIT,
        "this " + kind + " is in a later format than " + known,
        "use the release of Kansen that saved it, or a later one",
        place);
  }

  private CheckedModel over(CheckedModel given) {
    double format = field("format", Double.class);
    if (format != FORMAT) {
      throw format > FORMAT
          ? tooNew("fit", FORMAT, place)
          : damaged("there is no format " + Words.number(format));
    }
    CheckedModel model = given;
    for (Map.Entry<?, ?> held : ((Map<?, ?>) field("held", Map.class)).entrySet()) {
      int index = indexIn(model, held.getKey());
      model =
          held.getValue() instanceof String expression
              ? model.with(model.parameters().get(index).name(), expression)
              : model.with(index, as(held.getValue(), Double.class, "held"), false);
    }
    List<Integer> unknowns = list("unknowns").stream().map(name -> indexIn(given, name)).toList();
    List<Double> best = point(list("best"), unknowns.size());
    for (int k = 0; k < best.size(); k++) {
      model = model.with(unknowns.get(k), best.get(k), true);
    }
    if (saved.containsKey("start")
        && model.start() == null
        && model.unit() != TimeUnit.GENERATION) {
      try {
        model = model.startingOn(LocalDate.parse(field("start", String.class)));
      } catch (DateTimeException e) {
        throw damaged("'start' is not a date");
      }
    }
    List<Problem> warnings = new ArrayList<>(list("warnings").stream().map(this::warning).toList());
    boolean sameText = field("model", String.class).strip().equals(model.text().strip());
    if (!sameText || !digest(model).equals(Objects.toString(saved.get("arrays"), ""))) {
      warnings.add(
          new Problem(
              Code.CHANGED_MODEL,
              sameText
                  ? "the numbers in the model's files are not those that were fitted"
                  : "the model's text is not the one that was fitted",
              "fit again, unless the change leaves the fitted period as it was",
              Place.of(model.source().file(), 0)));
    }
    if (saved.containsKey("approximate") && model.hasSpace()) {
      model = model.byDiffusion();
    }
    if (saved.containsKey("scenario")) {
      model = model.under(field("scenario", String.class));
    }
    List<List<Double>> axes = points("axes", best.size());
    List<List<Double>> draws =
        saved.containsKey("draws") ? points("draws", best.size()) : List.of();
    if (draws.isEmpty() && axes.size() != 2 * best.size()) {
      throw damaged("'axes' does not have two points for each unknown");
    }
    return model.within(
        new Region(
            unknowns,
            axes,
            points("extremes", best.size()),
            draws,
            "pmcmc".equals(saved.get("method")),
            saved.containsKey("until") ? field("until", Double.class) : Double.NaN,
            field("level", Double.class),
            field("ridge", Boolean.class),
            List.copyOf(warnings)));
  }

  private int indexIn(CheckedModel model, @Nullable Object name) {
    String text = as(name, String.class, "unknowns");
    if (model.parameters().stream().noneMatch(parameter -> parameter.name().equals(text))) {
      throw new KansenException(
          Code.BAD_SAVED_FIT,
          "this fit has a value for "
              + Words.quote(text)
              + ", which "
              + model.source().file()
              + " does not have",
          "use it with the model that was fitted",
          place);
    }
    return model.indexOf(text);
  }

  private Problem warning(@Nullable Object item) {
    Map<?, ?> warning = as(item, Map.class, "warnings");
    String id = as(warning.get("code"), String.class, "warnings");
    Code code =
        Arrays.stream(Code.values())
            .filter(known -> known.id().equals(id))
            .findFirst()
            .orElse(Code.BAD_SAVED_FIT);
    return new Problem(
        code,
        "in the saved fit, " + as(warning.get("message"), String.class, "warnings"),
        as(warning.get("remedy"), String.class, "warnings"));
  }

  private List<List<Double>> points(String key, int size) {
    return list(key).stream().map(item -> point(as(item, List.class, key), size)).toList();
  }

  private List<Double> point(List<?> numbers, int size) {
    if (numbers.size() != size) {
      throw damaged("a point does not have one value for each unknown");
    }
    return numbers.stream().map(number -> as(number, Double.class, "a point")).toList();
  }

  private List<?> list(String key) {
    return field(key, List.class);
  }

  private <T> T field(String key, Class<T> type) {
    return as(saved.get(key), type, key);
  }

  private <T> T as(@Nullable Object value, Class<T> type, String where) {
    if (value == null || !type.isInstance(value)) {
      throw damaged("'" + where + "' is missing or of the wrong kind");
    }
    return type.cast(value);
  }

  private KansenException damaged(String cause) {
    return new KansenException(
        Code.BAD_SAVED_FIT,
        "this is not a whole saved fit: " + cause,
        "fit again with --out, and use that folder",
        place);
  }
}
