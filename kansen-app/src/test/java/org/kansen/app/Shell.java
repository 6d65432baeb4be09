package org.kansen.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.kansen.app.command.Cli;
import org.kansen.data.internal.Json;

/** Runs commands in this process, on files in a folder. */
public record Shell(Path folder) {
  public static final String SIR =
      """
      title "A school"
      unknown beta = 0.002 in (0, 1)
      unknown gamma = 0.5 in (0, 5)
      start 1978-01-21
      compartment S = 762, I = 1, R
      infect S -> I at beta * S * I
      flow I -> R at gamma * I
      observe in_bed ~ poisson(I)
      output top = peak(I)
      """;

  /** What a command printed, and its exit status. */
  public record Result(int status, String out, String err) {
    /** A part of the JSON output, by a path such as {@code values/R0/estimate}. */
    public Object json(String path) {
      assertThat(status).as(err).isZero();
      try {
        Object node = Json.parse(out);
        for (String key : path.split("/")) {
          node =
              node instanceof List<?> list
                  ? list.get(Integer.parseInt(key))
                  : ((Map<?, ?>) node).get(key);
        }
        return node;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    public double number(String path) {
      return (Double) json(path);
    }
  }

  /** A folder that holds sir.epi and in_bed.csv. */
  public static Shell in(Path folder) {
    Shell shell = new Shell(folder);
    shell.write("sir.epi", SIR);
    shell.write(
        "in_bed.csv",
        shell.read(Path.of("../examples/boarding-school/in_bed.csv").toAbsolutePath().toString()));
    return shell;
  }

  /** Runs a line whose words are separated by spaces, and in which {@code @} is the folder. */
  public Result run(String line) {
    return run(line, "");
  }

  /** The same, with a text on standard input. */
  public Result run(String line, String input) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    List<String> arguments =
        Stream.of(line.split(" ")).map(word -> word.replace("@", folder + File.separator)).toList();
    int status =
        new Cli(
                new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)),
                new PrintWriter(out),
                new PrintWriter(err),
                false)
            .execute(arguments);
    return new Result(status, out.toString(), err.toString().replace(folder + File.separator, ""));
  }

  public void write(String name, String text) {
    try {
      Files.writeString(folder.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public String read(String name) {
    try {
      return Files.readString(folder.resolve(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Every file in a folder, with its text. */
  public Map<String, String> contents(String name) {
    Map<String, String> files = new TreeMap<>();
    for (String file : folder.resolve(name).toFile().list()) {
      files.put(file, read(name + "/" + file));
    }
    return files;
  }
}
