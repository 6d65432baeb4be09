package org.kansen.app.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** The files that ship inside the program. */
public final class Resources {
  private Resources() {}

  /** A file's bytes. A name that does not begin with a slash is within the program's own folder. */
  public static byte[] bytes(String name) {
    String path = name.startsWith("/") ? name : "/org/kansen/app/" + name;
    try (InputStream stream =
        Objects.requireNonNull(Resources.class.getResourceAsStream(path), path)) {
      return stream.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A file's text. */
  public static String text(String name) {
    return new String(bytes(name), StandardCharsets.UTF_8);
  }
}
