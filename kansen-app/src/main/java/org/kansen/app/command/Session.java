package org.kansen.app.command;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.kansen.Kansen;
import org.kansen.app.report.Provenance;
import org.kansen.data.DataFile;
import org.kansen.data.internal.TextFile;
import org.kansen.engine.Cluster;
import org.kansen.inference.internal.SavedFit;
import org.kansen.model.Model;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;

/** What one run of the program reads. It keeps each input for the provenance. */
final class Session implements AutoCloseable {
  private static final String STANDARD_INPUT = "standard input";

  final Kansen kansen;
  final long seed;
  private final InputStream in;
  private final Path base;
  private final Optional<Fence> fence;
  private final Map<String, DataFile> inputs;
  private final Map<String, byte[]> pending;
  private final List<Path> copies = new ArrayList<>();
  private Optional<Cluster> cluster = Optional.empty();

  Session(Kansen kansen, long seed, InputStream in) {
    this(kansen, seed, in, Path.of(""), Optional.empty(), new LinkedHashMap<>(), Map.of());
  }

  private Session(
      Kansen kansen,
      long seed,
      InputStream in,
      Path base,
      Optional<Fence> fence,
      Map<String, DataFile> inputs,
      Map<String, byte[]> pending) {
    this.kansen = kansen;
    this.seed = seed;
    this.in = in;
    this.base = base;
    this.fence = fence;
    this.inputs = inputs;
    this.pending = pending;
  }

  /**
   * The same session with names taken within a folder, some of whose files are yet to be written.
   */
  Session within(Path folder, Map<String, byte[]> files) {
    return new Session(kansen, seed, in, folder, fence, inputs, files);
  }

  /** The same session, reading nothing outside a folder. */
  Session fenced(Fence about) {
    return new Session(kansen, seed, in, base, Optional.of(about), inputs, pending);
  }

  /** The library on a cluster, until the session ends. */
  Kansen onCluster(String url) {
    if (fence.isPresent()) {
      throw new KansenException(
          Code.BAD_OPTION,
          "the workbench connects to no other machine",
          "run this command in a terminal, or leave out --cluster");
    }
    cluster = Optional.of(Cluster.connect(url));
    return kansen.withCluster(cluster.get());
  }

  private Path allowed(Path path) {
    fence.ifPresent(about -> about.within(path));
    return path;
  }

  /** A small file's text. */
  String text(Path file, int limit) {
    byte[] bytes = pending.get(file.toString());
    bytes = bytes != null ? bytes : TextFile.bytes(allowed(base.resolve(file)), limit);
    inputs.put(file.toString(), DataFile.of(file.toString(), bytes));
    return TextFile.text(file.toString(), bytes);
  }

  /** Whether an option's text names a file, as opposed to spelling a number or a distribution. */
  boolean namesFile(String text) {
    return text.matches("(?i).*\\.(csv|tsv|txt|xlsx)|-|/.*")
        || (!text.matches(".*[(（].*") && has(text));
  }

  boolean has(String file) {
    File found =
        new File(file).isAbsolute()
            ? new File(file)
            : new File(base.toAbsolutePath().toFile(), file);
    return pending.containsKey(file)
        || (found.isFile() && fence.map(about -> about.holds(found.toPath())).orElse(true));
  }

  /** A table, which may be large. */
  DataFile file(Path file) {
    String name = file.toString().equals("-") ? STANDARD_INPUT : file.toString();
    return inputs.computeIfAbsent(
        name,
        key -> {
          Path path = allowed(base.resolve(file));
          byte[] bytes = pending.get(name);
          if (bytes != null) {
            return DataFile.of(name, bytes);
          } else if (!name.equals(STANDARD_INPUT)
              && (Files.isRegularFile(path) || Files.isDirectory(path))) {
            return DataFile.of(name, path);
          }
          try (InputStream pipe = name.equals(STANDARD_INPUT) ? in : Files.newInputStream(path)) {
            return DataFile.of(name, copied(name, pipe));
          } catch (IOException e) {
            throw TextFile.unreadable(name, e);
          }
        });
  }

  /** A pipe can be read only once, and may hold more than memory does. */
  private Path copied(String name, InputStream pipe) throws IOException {
    Path copy = Files.createTempFile("kansen-", ".data");
    copy.toFile().deleteOnExit();
    copies.add(copy);
    try (OutputStream out = Files.newOutputStream(copy)) {
      byte[] buffer = new byte[1 << 16];
      long size = 0;
      for (int count = pipe.read(buffer); count >= 0; count = pipe.read(buffer)) {
        size += count;
        if (size > TextFile.LARGEST) {
          throw TextFile.tooLarge(name, TextFile.LARGEST);
        }
        out.write(buffer, 0, count);
      }
    }
    return copy;
  }

  /** A model at the values of the fit saved in a folder. */
  Model using(Model model, Path folder) {
    Path file =
        pending.containsKey(SavedFit.FILE)
            ? Path.of(SavedFit.FILE)
            : SavedFit.locate(allowed(folder));
    return kansen.using(model, file.toString(), text(file, SavedFit.LARGEST_FILE));
  }

  Provenance provenance(List<String> arguments) {
    return Provenance.of(arguments, seed, inputs);
  }

  @Override
  public void close() throws IOException {
    cluster.ifPresent(Cluster::close);
    for (Path copy : copies) {
      Files.deleteIfExists(copy);
    }
  }
}
