package org.kansen.app.report;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What is needed to get a result again.
 *
 * @param arguments the command line
 * @param seed the random seed
 * @param inputs each input file's bytes, by the name that it was given
 */
public record Provenance(List<String> arguments, long seed, Map<String, byte[]> inputs) {
  /** This release's version. */
  public static String version() {
    return Resources.text("version.txt").strip();
  }

  /** Each input's SHA-256 digest. */
  public Map<String, String> digests() {
    Map<String, String> digests = new LinkedHashMap<>();
    try {
      MessageDigest sha = MessageDigest.getInstance("SHA-256");
      inputs.forEach(
          (name, bytes) ->
              digests.put(name, "sha256:" + HexFormat.of().formatHex(sha.digest(bytes))));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
    return digests;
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
