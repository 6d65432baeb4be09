package org.kansen;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> LAYERS =
      List.of("problem", "math", "data", "model", "engine", "analysis", "inference", "estimate");
  private static final JavaClasses CORE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.kansen");

  @Test
  void eachPackageUsesOnlyThoseBeforeIt() {
    for (int i = 0; i < LAYERS.size(); i++) {
      Stream<String> later = LAYERS.stream().skip(i + 1L).map(name -> "org.kansen." + name + "..");
      noClasses()
          .that()
          .resideInAPackage("org.kansen." + LAYERS.get(i) + "..")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(Stream.concat(later, Stream.of("org.kansen")).toArray(String[]::new))
          .check(CORE);
    }
  }

  @Test
  void theLibraryNeitherPrintsNorExits() {
    noClasses()
        .should()
        .callMethod(System.class, "exit", int.class)
        .orShould()
        .accessField(System.class, "out")
        .orShould()
        .accessField(System.class, "err")
        .check(CORE);
  }

  @Test
  void noPublicSignatureShowsAnInternalType() {
    List<String> signatures =
        CORE.stream()
            .filter(type -> !type.getPackageName().contains(".internal"))
            .flatMap(
                type ->
                    Stream.concat(
                        Stream.of(type.reflect().getMethods()),
                        Stream.of(type.reflect().getConstructors())))
            .map(member -> member.toGenericString())
            .toList();
    assertThat(signatures).isNotEmpty().noneMatch(signature -> signature.contains(".internal."));
  }
}
