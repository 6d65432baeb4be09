package org.kansen.problem;

/**
 * A spot in a file.
 *
 * @param file the file's name as the user gave it
 * @param line the line, from 1; 0 stands for the file as a whole
 * @param column the character in that line, from 1; 0 stands for the whole line
 * @param before the line's text before the spot, shortened if long
 * @param text the text at the spot
 * @param after the line's text after the spot, shortened if long
 */
public record Place(String file, int line, int column, String before, String text, String after) {
  /** A whole line of a file, or with line 0 the whole file. */
  public static Place of(String file, int line) {
    return new Place(file, line, 0, "", "", "");
  }

  /** The usual {@code file:line:column}. */
  @Override
  public String toString() {
    return file + (line > 0 ? ":" + line : "") + (column > 0 ? ":" + column : "");
  }
}
