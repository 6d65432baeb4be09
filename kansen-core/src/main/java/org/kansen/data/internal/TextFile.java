package org.kansen.data.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import org.kansen.data.DataFile;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;
import org.kansen.problem.internal.Words;

/** Reads a small file whole, as text in whichever encoding it was saved. */
public final class TextFile {
  /** The size of the largest table, in bytes. */
  public static final long LARGEST = 2L << 30;

  /** The size of the largest file that is held in memory, in bytes. */
  public static final int LARGEST_IN_MEMORY = 64 << 20;

  private TextFile() {}

  /** A file's bytes, if there are no more than the limit. */
  public static byte[] bytes(Path file, int limit) {
    if (Files.isDirectory(file)) {
      throw new KansenException(
          Code.UNREADABLE_FILE,
          "this is a folder, not a file",
          "name a file that you may read",
          Place.of(file.toString(), 0));
    }
    try (InputStream stream = Files.newInputStream(file)) {
      return bytes(file.toString(), stream, limit);
    } catch (IOException e) {
      throw unreadable(file.toString(), e);
    }
  }

  /** The same from a stream, which is left open. */
  public static byte[] bytes(String file, InputStream stream, int limit) throws IOException {
    byte[] bytes = stream.readNBytes(limit + 1);
    if (bytes.length > limit) {
      throw tooLarge(file, limit);
    }
    return bytes;
  }

  /** The error for a file past a limit. */
  public static KansenException tooLarge(String file, long limit) {
    return new KansenException(
        Code.LIMIT_EXCEEDED,
        "this file is larger than " + Words.number((double) (limit >> 20)) + " MiB",
        "check that it is the right file, or cut it down",
        Place.of(file, 0));
  }

  /** The error for a file that the system would not read. */
  public static KansenException unreadable(String file, IOException failure) {
    return failure instanceof NoSuchFileException
        ? new KansenException(
            Code.UNREADABLE_FILE,
            "there is no such file",
            "check its name and folder",
            Place.of(file, 0))
        : new KansenException(
            Code.UNREADABLE_FILE,
            "this file cannot be read (" + reason(failure) + ")",
            "name a file that you may read",
            Place.of(file, 0));
  }

  static KansenException notText(String file) {
    return new KansenException(
        Code.UNREADABLE_FILE,
        "this is not a text file",
        "save it as plain text, or a table as CSV or xlsx; unpack it if it is compressed",
        Place.of(file, 0));
  }

  /** Why the system refused, in words. */
  public static String reason(IOException failure) {
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    String reason =
        failure instanceof FileSystemException known ? known.getReason() : failure.getMessage();
    return reason == null ? "the system refused" : reason.toLowerCase(Locale.ROOT);
  }

  /** A file's text. */
  public static String text(Path file, int limit) {
    return text(file.toString(), bytes(file, limit));
  }

  /** The text in a file's bytes. */
  public static String text(String file, byte[] bytes) {
    String text = new String(bytes, Encodings.of(DataFile.of(file, bytes)));
    if (text.indexOf(0) >= 0 || text.startsWith("PK\3\4")) {
      throw notText(file);
    }
    return text.startsWith("\ufeff") ? text.substring(1) : text;
  }
}
