package org.kansen.data.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;
import org.kansen.problem.Place;

/** Reads a text file in whichever encoding it was saved. */
public final class TextFile {
  /** Kana, or two kanji together. Western text taken for Shift_JIS gives only lone kanji. */
  private static final String JAPANESE =
      "[\\u3040-\\u30ff]|[\\u4e00-\\u9fff\\uff01-\\uff5e]{2}|[0-9][年月週]";

  private TextFile() {}

  /** A file's bytes, if there are no more than the limit. */
  public static byte[] bytes(Path file, int limit) {
    Place place = Place.of(file.toString(), 0);
    try (InputStream stream = Files.newInputStream(file)) {
      byte[] bytes = stream.readNBytes(limit + 1);
      if (bytes.length > limit) {
        throw new KansenException(
            Code.LIMIT_EXCEEDED,
            "this file is larger than " + (limit >> 20) + " MiB",
            "check that it is the right file, or cut it down",
            place);
      }
      return bytes;
    } catch (NoSuchFileException e) {
      throw new KansenException(
          Code.UNREADABLE_FILE, "there is no such file", "check its name and folder", place);
    } catch (IOException e) {
      String cause =
          Files.isDirectory(file)
              ? "this is a folder, not a file"
              : "this file cannot be read (" + reason(e) + ")";
      throw new KansenException(
          Code.UNREADABLE_FILE, cause, "name a file that you may read", place);
    }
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

  /** A file's text, from UTF-8, UTF-16, Shift_JIS or Windows-1252. */
  public static String text(Path file, int limit) {
    return text(file.toString(), bytes(file, limit));
  }

  /** The text in a file's bytes. */
  public static String text(String file, byte[] bytes) {
    String text = decode(bytes);
    if (text.indexOf(0) >= 0 || text.startsWith("PK\3\4")) {
      throw new KansenException(
          Code.UNREADABLE_FILE,
          "this is not a text file",
          "save it as plain text, or from a spreadsheet as CSV",
          Place.of(file, 0));
    }
    return text.startsWith("\ufeff") ? text.substring(1) : text;
  }

  private static String decode(byte[] bytes) {
    if (bytes.length >= 2) {
      boolean little =
          (bytes[0] == (byte) 0xff && bytes[1] == (byte) 0xfe) || (bytes[0] != 0 && bytes[1] == 0);
      boolean big =
          (bytes[0] == (byte) 0xfe && bytes[1] == (byte) 0xff) || (bytes[0] == 0 && bytes[1] != 0);
      if (little || big) {
        return new String(bytes, little ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE);
      }
    }
    return strictly(bytes, StandardCharsets.UTF_8)
        .or(
            () ->
                strictly(bytes, Charset.forName("windows-31j"))
                    .filter(text -> Pattern.compile(JAPANESE).matcher(text).find()))
        .orElseGet(() -> new String(bytes, Charset.forName("windows-1252")));
  }

  private static Optional<String> strictly(byte[] bytes, Charset charset) {
    try {
      return Optional.of(charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }
}
