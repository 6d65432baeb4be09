package org.kansen.app.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;
import picocli.CommandLine;

/** Writes the completion for bash and zsh from the commands' own definitions. The build runs it. */
public final class Completion {
  private Completion() {}

  /** Writes it to the file that is named. */
  public static void main(String[] arguments) throws IOException {
    CommandLine root =
        new CommandLine(
            CommandLine.Model.CommandSpec.create().name("kansen").mixinStandardHelpOptions(true));
    for (String name : Commands.names()) {
      CommandLine.Model.CommandSpec spec = Cli.commandLine(name).getCommandSpec().name(name);
      // The library would offer a choice as its constant is spelled, and mixes those of one label.
      for (CommandLine.Model.OptionSpec option :
          spec.options().stream().filter(own -> own.type().isEnum()).toList()) {
        spec.remove(option)
            .addOption(
                option.toBuilder()
                    .paramLabel(option.longestName().replace("-", ""))
                    .completionCandidates(Forms.choices(option.type()))
                    .build());
      }
      if (name.equals("example")) {
        CommandLine.Model.PositionalParamSpec example = spec.positionalParameters().get(0);
        spec.remove(example)
            .addPositional(example.toBuilder().completionCandidates(Study.names()).build());
      }
      root.addSubcommand(name, spec);
    }
    Files.writeString(Path.of(arguments[0]), AutoComplete.bash("kansen", root));
  }
}
