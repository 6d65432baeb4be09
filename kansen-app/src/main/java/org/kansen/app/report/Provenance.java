package org.kansen.app.report;

import java.io.IOException;
import java.io.OutputStream;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.kansen.data.DataFile;
import org.kansen.data.internal.TextFile;

/**
 * What is needed to get a result again.
 *
 * @param arguments the command line
 * @param seed the random seed
 * @param digests each input's SHA-256 digest, by the name that it was given
 * @param models the text of each input that is a short model file
 */
public record Provenance(
    List<String> arguments, long seed, Map<String, String> digests, Map<String, String> models) {
  private static final int LONGEST_MODEL = 20_000;

  /** This release's version. */
  public static String version() {
    return Resources.text("version.txt").strip();
  }

  /** Reads the inputs once more. This must be done before a result can replace one of them. */
  public static Provenance of(List<String> arguments, long seed, Map<String, DataFile> inputs) {
    Map<String, String> digests = new LinkedHashMap<>();
    Map<String, String> models = new LinkedHashMap<>();
    inputs.forEach(
        (name, file) -> {
          try (DigestInputStream stream =
              new DigestInputStream(file.open(), MessageDigest.getInstance("SHA-256"))) {
            byte[] start = stream.readNBytes(LONGEST_MODEL);
            stream.transferTo(OutputStream.nullOutputStream());
            digests.put(
                name, "sha256:" + HexFormat.of().formatHex(stream.getMessageDigest().digest()));
            if (name.endsWith(".epi") && start.length < LONGEST_MODEL) {
              models.put(name, TextFile.text(name, start).strip());
            }
          } catch (IOException e) {
            throw TextFile.unreadable(name, e);
          } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java has SHA-256", e);
          }
        });
    return new Provenance(arguments, seed, digests, models);
  }

  /** The command, quoted so that a shell takes each argument as plain text. */
  public String commandLine() {
    return commandLine(arguments);
  }

  /** The same for any arguments. */
  public static String commandLine(List<String> arguments) {
    StringBuilder line = new StringBuilder("kansen");
    for (String argument : arguments) {
      boolean plain =
          !argument.isEmpty()
              && argument
                  .chars()
                  .allMatch(c -> Character.isLetterOrDigit(c) || "_-+=:,./".indexOf(c) >= 0);
      line.append(' ').append(plain ? argument : "'" + argument.replace("'", "'\\''") + "'");
    }
    return line.toString();
  }
}
