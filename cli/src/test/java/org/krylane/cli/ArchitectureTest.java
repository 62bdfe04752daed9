package org.krylane.cli;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.io.IOException;
import java.lang.foreign.Linker;
import java.lang.foreign.SymbolLookup;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final String KERNELS = "org.krylane.kernels..";
    private static final String FLOW = "org.krylane.flow..";
    private static final String BRIDGE = "org.krylane.bridge..";
    private static final String PERF = "org.krylane.perf..";
    private static final String CLI = "org.krylane.cli..";

    private static final JavaClasses MAIN = new ClassFileImporter()
            .withImportOption(location -> !location.contains("test-classes")
                    && !location.contains("-tests.jar")
                    && !location.contains("jmh_generated"))
            .importPackages("org.krylane");

    @Test
    void dependenciesPointOneWay() {
        noClasses()
                .that()
                .resideInAPackage(KERNELS)
                .should()
                .dependOnClassesThat()
                .resideOutsideOfPackages(KERNELS, "java..", "jdk..", "com.sun.management", "org.jspecify..", "")
                .check(MAIN);
        noClasses()
                .that()
                .resideOutsideOfPackages(FLOW, PERF, CLI)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(FLOW)
                .check(MAIN);
        noClasses()
                .that()
                .resideOutsideOfPackages(BRIDGE, "org.krylane.mpi", PERF, CLI)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(BRIDGE)
                .check(MAIN);
        noClasses()
                .that()
                .resideOutsideOfPackages(PERF, CLI)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(PERF)
                .check(MAIN);
        noClasses()
                .that()
                .resideOutsideOfPackage(CLI)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(CLI)
                .check(MAIN);
    }

    /** Each package counts by itself, the root and subpackages too. A {@code permits} clause is no dependency. */
    @Test
    void noPackagesDependOnEachOther() {
        slices().matching("org.(**)").should().beFreeOfCycles().check(MAIN);
    }

    @Test
    void onlyTheKernelsUseTheVectorApiAndOnlyTheBridgeMakesDowncalls() {
        noClasses()
                .that()
                .resideOutsideOfPackage(KERNELS)
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jdk.incubator.vector..")
                .check(MAIN);
        noClasses()
                .that()
                .resideOutsideOfPackage(BRIDGE)
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Linker.class, SymbolLookup.class)
                .check(MAIN);
    }

    /** Where the JIT does not inline such a call, it boxes the vector. Reflection also sees what a lambda captures. */
    @Test
    void noMethodTakesOrReturnsAVectorAndOnlyConstantsHoldOne() {
        List<Class<?>> kernels = MAIN.that(JavaClass.Predicates.resideInAPackage(KERNELS)).stream()
                .<Class<?>>map(JavaClass::reflect)
                .toList();
        assertThat(kernels.stream().flatMap(type -> Arrays.stream(type.getDeclaredMethods())))
                .isNotEmpty()
                .noneMatch(method -> isVector(method.getReturnType()) || takesAVector(method));
        assertThat(kernels.stream().flatMap(type -> Arrays.stream(type.getDeclaredConstructors())))
                .noneMatch(ArchitectureTest::takesAVector);
        assertThat(kernels.stream().flatMap(type -> Arrays.stream(type.getDeclaredFields())))
                .filteredOn(field -> isVector(field.getType()))
                .allMatch(field -> Modifier.isStatic(field.getModifiers()) && Modifier.isFinal(field.getModifiers()));
    }

    /** The JVM initialises such an interface before a class that implements it, whose constants are still unset. */
    @Test
    void anInterfaceWithDefaultMethodsHoldsNoInstanceOfItself() {
        assertThat(MAIN.stream().filter(JavaClass::isInterface).<Class<?>>map(JavaClass::reflect))
                .filteredOn(type -> Arrays.stream(type.getDeclaredMethods()).anyMatch(Method::isDefault))
                .isNotEmpty()
                .noneMatch(type -> Arrays.stream(type.getDeclaredFields())
                        .anyMatch(field -> type.isAssignableFrom(field.getType())));
    }

    private static boolean takesAVector(Executable code) {
        return Arrays.stream(code.getParameterTypes()).anyMatch(ArchitectureTest::isVector);
    }

    /** Masks, shuffles, species and arrays of them count too. A shape only serves to make a species. */
    private static boolean isVector(Class<?> type) {
        return type.getPackageName().equals("jdk.incubator.vector")
                && !type.getSimpleName().equals("VectorShape");
    }

    /** The first is very slow without the hardware, and the second adds in no fixed order. */
    @Test
    void onlyGuardedKernelsCallFmaAndNothingCallsReduceLanes() {
        noClasses()
                .that()
                .haveNameNotMatching(
                        ".*\\.(Simd((Complex)?(Double|Float)Strips|ColumnKernels|PeakKernels)|RoundingError)")
                .should()
                .callMethodWhere(target(nameMatching("fma")))
                .check(MAIN);
        noClasses()
                .should()
                .callMethodWhere(target(nameMatching("reduceLanes")))
                .check(MAIN);
    }

    /** The masked steps of a prefix scan are no running sums. */
    @Test
    void aRunningSumOfVectorsIsPassedAsTheArgument() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("../kernels/src/main"))) {
            assertThat(files.filter(file -> file.getFileName().toString().matches("Simd\\w+\\.java")))
                    .isNotEmpty()
                    .allSatisfy(file -> assertThat(Files.readString(file))
                            .doesNotContainPattern("\\b(\\w+) = \\1\\.(add|sub|max)\\((?![^;]*HAS_)"));
        }
    }

    @Test
    void theLibrariesNeedOnlyTheJdkAndNeverPrint() {
        noClasses()
                .that()
                .resideOutsideOfPackages(PERF, CLI)
                .should()
                .dependOnClassesThat()
                .resideOutsideOfPackages(
                        "org.krylane..",
                        "java..",
                        "javax..",
                        "org.w3c.dom..",
                        "jdk..",
                        "com.sun.management",
                        "org.jspecify..",
                        "")
                .check(MAIN);
        noClasses()
                .that()
                .resideOutsideOfPackage(CLI)
                .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
                .check(MAIN);
    }

    @Test
    void theCylinderUsesThePublicApiOnly() {
        noClasses()
                .that()
                .resideInAPackage("org.krylane.flow.cylinder")
                .should()
                .dependOnClassesThat()
                .resideOutsideOfPackages(
                        "org.krylane",
                        "org.krylane.models",
                        "org.krylane.flow.cylinder",
                        "java..",
                        "org.jspecify..",
                        "")
                .check(MAIN);
    }
}
