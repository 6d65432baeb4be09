package org.kansen.model.internal.check;

import java.util.List;
import org.kansen.model.internal.syntax.Source;
import org.kansen.model.internal.syntax.Span;
import org.kansen.model.internal.syntax.Syntax;
import org.kansen.problem.Code;
import org.kansen.problem.internal.Words;

/** Matches the arguments of a call to the names that it takes. */
final class Arguments {
  private Arguments() {}

  /**
   * The arguments in the order of the names.
   *
   * @param mustName whether each must be named, as where textbooks disagree on their order
   */
  static List<Syntax> match(Source source, Syntax.Call call, List<String> names, boolean mustName) {
    String function = call.function().text();
    String form = "write " + function + "(" + String.join(mustName ? "=…, " : ", ", names);
    String remedy = form + (mustName ? "=…)" : ")");
    Syntax[] matched = new Syntax[names.size()];
    for (int i = 0; i < call.arguments().size(); i++) {
      Syntax.Argument argument = call.arguments().get(i);
      Syntax.Name name = argument.name();
      int slot = name == null ? i : names.indexOf(name.text());
      String mistake = null;
      if (name == null && mustName) {
        mistake = "the arguments of " + function + " must be named, as their order varies by book";
      } else if (name != null && slot < 0) {
        mistake = function + " has no argument " + Words.quote(name.text());
      } else if (slot >= names.size()) {
        mistake = function + " takes " + Words.count(names.size(), "argument");
      } else if (matched[slot] != null) {
        mistake = "'" + names.get(slot) + "' is given twice";
      }
      if (mistake != null) {
        Span span = name == null ? argument.value().span() : name.span();
        throw source.error(Code.BAD_ARGUMENTS, span, mistake, remedy);
      }
      matched[slot] = argument.value();
    }
    for (int slot = 0; slot < matched.length; slot++) {
      if (matched[slot] == null) {
        String mistake = function + " needs its argument '" + names.get(slot) + "'";
        throw source.error(Code.BAD_ARGUMENTS, call.span(), mistake, remedy);
      }
    }
    return List.of(matched);
  }
}
