package org.kansen.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.kansen.app.report.Provenance;

/** The archive, unpacked outside the checkout under an awkward name. */
record Archive(Path folder, Path home) {
  static Archive in(Path folder) throws IOException, InterruptedException {
    Needs.orSkip(
        Needs.program("unzip").isPresent() && Needs.program("bash").isPresent(), "unzip and bash");
    String name = "kansen-" + Provenance.version();
    Files.copy(Path.of("target", name + ".zip"), folder.resolve("archive.zip"));
    assertThat(new Archive(folder, folder).sh("unzip -q archive.zip -d '感染 tools'").status())
        .isZero();
    return new Archive(folder, folder.resolve("感染 tools").resolve(name));
  }

  /** Runs a script in its folder under the C locale, with its launcher on the PATH. */
  Shell.Result sh(String script) throws IOException, InterruptedException {
    Path errors = Files.createTempFile(folder, "errors", "");
    ProcessBuilder builder =
        new ProcessBuilder("bash", "-c", script)
            .directory(home.toFile())
            .redirectError(errors.toFile());
    builder.environment().put("LC_ALL", "C");
    // Brief processes would end before the optimising compiler repaid its work.
    builder.environment().put("KANSEN_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
    builder
        .environment()
        .merge("PATH", home.resolve("bin").toString(), (path, own) -> own + ":" + path);
    Process process = builder.start();
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    return new Shell.Result(process.waitFor(), out, Files.readString(errors));
  }
}
