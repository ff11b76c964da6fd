package org.mescore.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.mescore");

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
}
