package org.kansen.data.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.kansen.problem.internal.Words;

/**
 * JSON to and from maps, lists, strings, numbers and booleans. It uses Jackson's streaming layer
 * alone, because its object mapper takes longer to start than a whole run does.
 */
public final class Json {
  private static final JsonFactory FACTORY = new JsonFactory();

  private Json() {}

  /** A document's value. Every number is a double, and null is NaN. */
  public static Object parse(String text) throws IOException {
    try (JsonParser parser = FACTORY.createParser(text)) {
      parser.nextToken();
      return read(parser);
    }
  }

  /**
   * Shows the items of an object's array to a visitor, one at a time, until that answers false. An
   * object with no such array is itself the one item.
   *
   * @return whether the visitor saw all, and never answered false
   */
  static boolean stream(InputStream from, String array, Predicate<Object> visitor)
      throws IOException {
    Map<String, Object> others = new HashMap<>();
    try (JsonParser parser = FACTORY.createParser(from)) {
      parser.nextToken();
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        if (parser.nextToken() == JsonToken.START_ARRAY && key.equals(array)) {
          boolean more = true;
          while (more && parser.nextToken() != JsonToken.END_ARRAY) {
            more = visitor.test(read(parser));
          }
          return more;
        }
        others.put(key, read(parser));
      }
    }
    return visitor.test(others);
  }

  private static Object read(JsonParser parser) throws IOException {
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_OBJECT) {
      Map<String, Object> map = new LinkedHashMap<>();
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        parser.nextToken();
        map.put(key, read(parser));
      }
      return map;
    } else if (token == JsonToken.START_ARRAY) {
      List<Object> list = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        list.add(read(parser));
      }
      return list;
    } else if (token == null || token == JsonToken.VALUE_NULL) {
      return Double.NaN;
    }
    return token.isNumeric()
        ? (Object) parser.getDoubleValue()
        : token.isBoolean() ? (Object) parser.getBooleanValue() : parser.getText();
  }

  /** A value as indented text. A number that is not finite becomes null. */
  public static String write(Object value) {
    StringWriter text = new StringWriter();
    write(value, text, true);
    return text + "\n";
  }

  /** Writes a value, without closing the writer. Any iterable is an array, so rows can stream. */
  public static void write(Object value, Writer into, boolean indented) {
    try (JsonGenerator json =
        FACTORY.createGenerator(into).disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)) {
      if (indented) {
        Separators separators =
            Separators.createDefaultInstance()
                .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                .withArrayEmptySeparator("")
                .withObjectEmptySeparator("");
        json.setPrettyPrinter(
            new DefaultPrettyPrinter(separators)
                .withObjectIndenter(new DefaultIndenter("  ", "\n")));
      }
      write(value, json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void write(@Nullable Object value, JsonGenerator json) throws IOException {
    if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(String.valueOf(entry.getKey()));
        write(entry.getValue(), json);
      }
      json.writeEndObject();
    } else if (value instanceof Iterable<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        write(item, json);
      }
      json.writeEndArray();
    } else if (value instanceof Double number) {
      json.writeNumber(Double.isFinite(number) ? Words.exact(number) : "null");
    } else if (value instanceof Float number && !Float.isFinite(number)) {
      json.writeNull();
    } else if (value instanceof Number || value instanceof Boolean || value == null) {
      json.writeNumber(String.valueOf(value));
    } else {
      json.writeString(value.toString());
    }
  }
}
