package org.kansen.inference.internal;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.kansen.data.internal.Json;
import org.kansen.data.internal.TextFile;
import org.kansen.engine.internal.Workers;
import org.kansen.inference.SamplingOptions;
import org.kansen.inference.internal.chain.Chain;
import org.kansen.inference.internal.chain.Schedule;
import org.kansen.model.internal.CheckedModel;
import org.kansen.model.internal.Space;
import org.kansen.model.internal.expr.Expr;
import org.kansen.model.internal.expr.Printer;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;

/** Keeps running chains in a file. {@code docs/formats.md} has the format. */
final class Checkpoint {
  private static final int FORMAT = 1;
  private static final int LARGEST_FILE = 1 << 30;

  private final Path file;
  private final SamplingOptions options;
  private final int size;
  private final String task;

  Checkpoint(Path file, Evidence evidence, SamplingOptions options) {
    this.file = file;
    this.options = options;
    CheckedModel model = evidence.model();
    size = model.unknowns().length;
    Space space = model.space();
    CRC32 checksum = new CRC32();
    Stream.of(
            model.text().strip(),
            SavedFit.digest(model),
            Arrays.stream(model.values()).boxed().toList(),
            Arrays.toString(model.unknowns()),
            model.parameters().stream()
                .map(
                    each ->
                        each.value().uses(Expr.Kind.PARAMETER)
                            ? Printer.print(each.value(), v -> "#" + v.index())
                            : "")
                .toList(),
            model.scenario().orElse(""),
            space == null ? "" : space.diffusion() + " " + evidence.series().columns().keySet(),
            evidence.counts().stream()
                .map(
                    each ->
                        List.of(
                            each.count().time(),
                            each.count().from(),
                            each.count().to(),
                            each.count().value()))
                .toList(),
            List.of(
                options.chains(),
                options.iterations().orElse(0),
                options.warmup().orElse(-1),
                options.draws(),
                options.sampler().map(Enum::name).orElse(""),
                options.acceptance(),
                options.particles().orElse(0),
                options.seed()),
            options
                .chance()
                .map(
                    chance ->
                        List.of(
                            chance.engine().name(),
                            chance.step().orElse(0),
                            chance.demographicNoise()))
                .orElse(List.of()))
        .forEach(part -> checksum.update(spelt(part).getBytes(StandardCharsets.UTF_8)));
    task = Long.toHexString(checksum.getValue());
  }

  /** Decimals are spelt differently by different Javas, and hexadecimals are not. */
  private static String spelt(Object part) {
    return part instanceof List<?> list
        ? list.stream().map(Checkpoint::spelt).toList().toString()
        : part instanceof Double number ? Double.toHexString(number) : part.toString();
  }

  /** Replaces the file in one move, so that a kill leaves the old state or the new. */
  void write(Launch launch) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("format", FORMAT);
    json.put("task", task);
    json.put("gradients", launch.schedule().gradients());
    json.put(
        "engine",
        encoded(
            new double[] {launch.particles(), launch.noise(), launch.step(), launch.accuracy()}));
    json.put("chains", launch.chains().stream().map(chain -> encoded(chain.state())).toList());
    Path stage = file.resolveSibling("." + file.getFileName() + ".new");
    try {
      Files.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
      Files.writeString(
          stage,
          Json.write(json),
          StandardOpenOption.CREATE,
          StandardOpenOption.TRUNCATE_EXISTING,
          StandardOpenOption.WRITE,
          StandardOpenOption.DSYNC);
      Files.move(stage, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      Workers.stopIfInterrupted();
      throw new KansenException(
          Code.UNWRITABLE_FOLDER,
          "the checkpoint could not be written: " + TextFile.reason(e),
          "make room, and go on with --resume",
          Place.of(file.toString(), 0));
    }
  }

  /** The numbers' bytes and then their checksum, so that every bit comes back. */
  private static String encoded(double[] numbers) {
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * (numbers.length + 1));
    bytes.asDoubleBuffer().put(numbers).put(Arrays.hashCode(numbers));
    return Base64.getEncoder().encodeToString(bytes.array());
  }

  private static double[] decoded(@Nullable Object text) throws IOException {
    DoubleBuffer buffer =
        ByteBuffer.wrap(Base64.getDecoder().decode(String.valueOf(text))).asDoubleBuffer();
    double[] numbers = new double[Math.max(0, buffer.remaining() - 1)];
    if (buffer.get(numbers).get() != Arrays.hashCode(numbers)) {
      throw new IOException("the checksum differs");
    }
    return numbers;
  }

  /** The chains in the file, if there is one. */
  Optional<Launch> read() {
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    Place place = Place.of(file.toString(), 0);
    try {
      Map<?, ?> saved =
          Json.parse(TextFile.text(file, LARGEST_FILE)) instanceof Map<?, ?> map ? map : Map.of();
      // A later format need have no other field of this one, so that is settled first.
      double format = saved.get("format") instanceof Double number ? number : 0;
      if (format > FORMAT) {
        throw SavedFit.tooNew("checkpoint", FORMAT, place);
      }
      if (format != FORMAT || !(saved.get("chains") instanceof List<?> states)) {
        throw new IOException("this is no checkpoint");
      }
      if (!task.equals(saved.get("task"))) {
        throw new KansenException(
            Code.BAD_SAVED_FIT,
            "this checkpoint is of another model, other data or other options",
            "give the command that began it, or remove it to begin afresh",
            place);
      }
      Schedule schedule =
          Launch.schedule(options, Boolean.TRUE.equals(saved.get("gradients")), size);
      List<Chain> chains = new ArrayList<>();
      while (chains.size() < options.chains()) {
        chains.add(Chain.of(schedule, chains.size(), size, decoded(states.get(chains.size()))));
      }
      double[] engine = decoded(saved.get("engine"));
      return Optional.of(
          new Launch(schedule, chains, (int) engine[0], engine[1], engine[2], engine[3]));
    } catch (IOException
        | IllegalArgumentException
        | IndexOutOfBoundsException
        | BufferUnderflowException e) {
      throw new KansenException(
          Code.BAD_SAVED_FIT, "this checkpoint is damaged", "remove it to begin afresh", place);
    }
  }
}
