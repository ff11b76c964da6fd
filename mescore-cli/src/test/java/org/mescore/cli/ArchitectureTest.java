package org.mescore.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.mescore");

    /** The only internal packages that another module may import, and who may. No solver module is among them. */
    private static final Map<String, Set<String>> FRIENDS = Map.ofEntries(
            Map.entry("api.internal", Set.of("cli")),
            Map.entry("core.internal", Set.of("data", "analysis", "cli")),
            Map.entry("core.internal.design", Set.of("analysis", "spark")),
            Map.entry("core.internal.glm", Set.of("analysis", "spark")),
            Map.entry("core.internal.scan", Set.of("analysis")),
            Map.entry("data.internal", Set.of("analysis", "cli")),
            Map.entry("data.internal.column", Set.of("analysis")),
            Map.entry("data.internal.formula", Set.of("analysis")),
            Map.entry("data.internal.frame", Set.of("analysis", "bench")),
            Map.entry("data.internal.genotype", Set.of("analysis")),
            Map.entry("data.internal.read", Set.of("analysis")),
            Map.entry("analysis.internal.store", Set.of("cli", "spark")));

    private static final Pattern REFERENCE =
            Pattern.compile("(?<!package )org\\.mescore\\.(([a-z0-9]+)(?:\\.[a-z]+)*)\\.[A-Z]");

    private record Use(String module, String target, String place) {}

    /** What each module's main source names of the others. Source is read, since Spark's classes are not on this path. */
    private static List<Use> uses() throws IOException {
        List<Use> uses = new ArrayList<>();
        try (Stream<Path> files = Files.find(
                Path.of(".."),
                12,
                (file, kind) -> file.toString().replace('\\', '/').matches("\\.\\./mescore-\\w+/src/main/.*\\.java"))) {
            for (Path file : files.toList()) {
                String module = file.getName(1).toString().substring("mescore-".length());
                REFERENCE
                        .matcher(Files.readString(file))
                        .results()
                        .filter(found -> !found.group(2).equals(module))
                        .forEach(found -> uses.add(new Use(module, found.group(2), found.group(1))));
            }
        }
        return uses;
    }

    @Test
    void internalPackagesHaveFewUsersAndAllAreListed() throws IOException {
        assertThat(uses().stream().filter(use -> use.place.contains(".internal")))
                .hasSizeBetween(1, 60)
                .allMatch(use -> FRIENDS.getOrDefault(use.place, Set.of()).contains(use.module));
    }

    @Test
    void sparkKnowsSolversOnlyThroughTheRegistry() throws IOException {
        assertThat(uses().stream()
                        .filter(use -> use.module.equals("spark"))
                        .map(Use::target)
                        .distinct())
                .containsExactlyInAnyOrder("api", "core", "data", "analysis");
    }

    private static String[] packages(String names) {
        return Arrays.stream(names.split(" "))
                .map(name -> "org.mescore." + name + "..")
                .toArray(String[]::new);
    }

    /** No solver uses another, and the front door and the command know solvers only through the registry. */
    @ParameterizedTest
    @CsvSource({
        "api, api",
        "core, api",
        "nd4j, api core",
        "separation, api core",
        "newton, api core separation",
        "firth, api core",
        "maxent, api core separation",
        "glmdr, api core separation",
        "exact, api core",
        "models, api core separation",
        "mixed, api core separation",
        "data, api core",
        "formats, api data",
        "analysis, api core separation data",
        "cli, api core data analysis"
    })
    void dependenciesPointOneWay(String module, String allowed) {
        ArchRuleDefinition.noClasses()
                .that()
                .resideInAnyPackage(packages(module))
                .should()
                .dependOnClassesThat(JavaClass.Predicates.resideInAPackage("org.mescore..")
                        .and(JavaClass.Predicates.resideOutsideOfPackages(packages(module + " " + allowed))))
                .check(CLASSES);
    }

    @Test
    void noPublicSignatureShowsAnInternalType() {
        assertThat(CLASSES.stream()
                        .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC)
                                && !type.getName().matches(".*\\.(internal|cli)\\..*"))
                        .flatMap(type -> type.getCodeUnits().stream())
                        .filter(code -> code.getModifiers().contains(JavaModifier.PUBLIC))
                        .filter(code -> code.getAllInvolvedRawTypes().stream()
                                .anyMatch(type -> type.getName().contains(".internal."))))
                .isEmpty();
    }

    /** The core's packages from the bottom up. Released signatures tie its public packages to each other, so they are one layer. */
    private static final List<String> CORE_LAYERS = List.of(
            "internal.parallel",
            "kit",
            "internal internal.wald internal.kernels",
            "internal.vector",
            ". model rows",
            "internal.rows internal.family internal.model internal.inference",
            "internal.design",
            "internal.rowsum",
            "internal.leverage internal.absorb",
            "internal.glm",
            "internal.scan",
            "internal.wiring");

    private static int layer(JavaClass type) {
        String name = type.getPackageName().equals("org.mescore.core")
                ? "."
                : type.getPackageName().substring("org.mescore.core.".length());
        return IntStream.range(0, CORE_LAYERS.size())
                .filter(k -> List.of(CORE_LAYERS.get(k).split(" ")).contains(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError(name + " is in no layer"));
    }

    @Test
    void theCoreIsLayeredAndItsContractsReachUpOnlyThroughTheWiring() {
        List<String> upward = CLASSES.stream()
                .filter(type -> type.getPackageName().startsWith("org.mescore.core"))
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(use -> {
                    JavaClass from = use.getOriginClass();
                    JavaClass to = use.getTargetClass().getBaseComponentType();
                    boolean contract = !from.getPackageName().contains(".internal");
                    return to.getPackageName().startsWith("org.mescore.core")
                            && !to.getPackageName().equals(from.getPackageName())
                            && (contract
                                    ? layer(to) > layer(from)
                                            && !to.getSimpleName().equals("Wiring")
                                    : layer(to) >= layer(from));
                })
                .map(Object::toString)
                .toList();
        assertThat(upward).isEmpty();
    }

    @Test
    void theLayersAboveAskAModelsDescriptionAndNotItsName() throws IOException {
        Pattern named = Pattern.compile(
                "takesStrata\\(|type(\\(\\))?\\.id\\(\\)\\.(equals|starts)|\"(cox|matched|multinomial|ordinal|negbin|quasi\\w*|binomial|poisson)\"");
        List<String> lines = new ArrayList<>();
        try (Stream<Path> files = Files.find(
                Path.of(".."),
                12,
                (file, kind) -> file.toString()
                        .replace('\\', '/')
                        .matches("\\.\\./mescore-(analysis|data|cli)/src/main/.*\\.java"))) {
            for (Path file : files.toList()) {
                Files.readAllLines(file).stream().filter(named.asPredicate()).forEach(lines::add);
            }
        }
        assertThat(lines).hasSizeBetween(1, 8);
    }
}
