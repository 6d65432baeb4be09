package org.kansen.data;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.kansen.data.internal.TextFile;

/** A table's bytes and its name. It is read more than once, and never held in memory as a whole. */
public final class DataFile {

  private final String name;
  private final @Nullable Path path;
  private final byte[] bytes;

  private DataFile(String name, @Nullable Path path, byte[] bytes) {
    this.name = name;
    this.path = path;
    this.bytes = bytes;
  }

  /** A file on disk. */
  public static DataFile of(Path file) {
    return of(file.toString(), file);
  }

  /** A file on disk, under the name that messages are to use. */
  public static DataFile of(String name, Path file) {
    try {
      if (!Files.isRegularFile(file)) {
        // A pipe can be read only once.
        return new DataFile(name, null, TextFile.bytes(file, TextFile.LARGEST_IN_MEMORY));
      } else if (Files.size(file) > TextFile.LARGEST) {
        throw TextFile.tooLarge(name, TextFile.LARGEST);
      }
    } catch (IOException e) {
      throw TextFile.unreadable(name, e);
    }
    return new DataFile(name, file, new byte[0]);
  }

  /** A file's bytes. The name appears in messages. */
  public static DataFile of(String name, byte[] bytes) {
    return new DataFile(name, null, bytes.clone());
  }

  /** Its name in messages. */
  public String name() {
    return name;
  }

  /** Its bytes, from the first. */
  public InputStream open() throws IOException {
    return path == null ? new ByteArrayInputStream(bytes) : Files.newInputStream(path);
  }
}
