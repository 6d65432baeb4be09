package org.kansen.app.command;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.kansen.Kansen;
import org.kansen.app.report.Provenance;
import org.kansen.data.internal.TextFile;
import org.kansen.inference.internal.SavedFit;
import org.kansen.model.Model;

/** What one run of the program reads. It keeps each input's bytes for the provenance. */
final class Session {
  final Kansen kansen;
  final long seed;
  private final Path base;
  private final Map<String, byte[]> inputs;
  private final Map<String, byte[]> pending;

  Session(Kansen kansen, long seed) {
    this(kansen, seed, Path.of(""), new LinkedHashMap<>(), Map.of());
  }

  private Session(
      Kansen kansen,
      long seed,
      Path base,
      Map<String, byte[]> inputs,
      Map<String, byte[]> pending) {
    this.kansen = kansen;
    this.seed = seed;
    this.base = base;
    this.inputs = inputs;
    this.pending = pending;
  }

  /**
   * The same session with names taken within a folder, some of whose files are yet to be written.
   */
  Session within(Path folder, Map<String, byte[]> files) {
    return new Session(kansen, seed, folder, inputs, files);
  }

  /** A file's text. */
  String text(Path file, int limit) {
    byte[] bytes = pending.get(file.toString());
    bytes = bytes != null ? bytes : TextFile.bytes(base.resolve(file), limit);
    inputs.put(file.toString(), bytes);
    return TextFile.text(file.toString(), bytes);
  }

  /** A model at the values of the fit saved in a folder. */
  Model using(Model model, Path folder) {
    Path file =
        pending.containsKey(SavedFit.FILE) ? Path.of(SavedFit.FILE) : SavedFit.locate(folder);
    return kansen.using(model, file.toString(), text(file, SavedFit.LARGEST_FILE));
  }

  Provenance provenance(List<String> arguments) {
    return new Provenance(arguments, seed, inputs);
  }
}
