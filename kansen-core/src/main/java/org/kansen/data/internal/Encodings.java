package org.kansen.data.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.kansen.data.DataFile;

/** Finds a text's encoding. Every byte is checked, as the first odd one may be on the last line. */
final class Encodings {
  private static final int ENOUGH_EVIDENCE = 4096;

  /** Kana, or two kanji together. Western text taken for Japanese gives only lone kanji. */
  private static final String JAPANESE =
      "[\\u3040-\\u30ff]|[\\u4e00-\\u9fff\\uff01-\\uff5e]{2}|[\\uff61-\\uff9f]{3}|[日月年週数人]";

  private Encodings() {}

  static Charset of(DataFile file) {
    try (InputStream stream = file.open()) {
      byte[] start = stream.readNBytes(256);
      // Without a mark, UTF-16 shows by the zero in each of its ASCII characters.
      long odd = IntStream.range(0, start.length).filter(i -> start[i] == 0 && i % 2 == 1).count();
      long even = IntStream.range(0, start.length).filter(i -> start[i] == 0 && i % 2 == 0).count();
      if (start.length >= 2) {
        if ((start[0] == (byte) 0xff && start[1] == (byte) 0xfe)
            || (odd > 4 * even && odd > start.length / 16)) {
          return StandardCharsets.UTF_16LE;
        } else if ((start[0] == (byte) 0xfe && start[1] == (byte) 0xff)
            || (even > 4 * odd && even > start.length / 16)) {
          return StandardCharsets.UTF_16BE;
        }
      }
      if (beyondAscii(file, StandardCharsets.UTF_8).isPresent()) {
        return StandardCharsets.UTF_8;
      }
      // Shift_JIS is hardly ever valid as EUC-JP, but EUC-JP is often valid as Shift_JIS.
      for (String name : List.of("EUC-JP", "x-eucJP-Open", "windows-31j")) {
        if (Charset.isSupported(name)
            && beyondAscii(file, Charset.forName(name))
                .filter(text -> Pattern.compile(JAPANESE).matcher(text).find())
                .isPresent()) {
          return Charset.forName(name);
        }
      }
      return Charset.forName("windows-1252");
    } catch (IOException e) {
      throw TextFile.unreadable(file.name(), e);
    }
  }

  /** The first runs of characters beyond ASCII, if the whole file is valid in an encoding. */
  private static Optional<String> beyondAscii(DataFile file, Charset charset) throws IOException {
    StringBuilder runs = new StringBuilder();
    try (Reader reader = new InputStreamReader(file.open(), charset.newDecoder())) {
      char[] buffer = new char[8192];
      char last = ' ';
      for (int count = reader.read(buffer); count >= 0; count = reader.read(buffer)) {
        for (int i = 0; i < count && runs.length() < ENOUGH_EVIDENCE; last = buffer[i++]) {
          if (buffer[i] > '~' || last > '~') {
            runs.append(buffer[i]);
          }
        }
      }
      return Optional.of(runs.toString());
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }

  /** An encoding's everyday name. */
  static String name(Charset charset) {
    return charset.name().replace("windows-31j", "Shift_JIS").replace("x-eucJP-Open", "EUC-JP");
  }
}
