package dev.ringbuffer.autoconfigure;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.ringbuffer.NamedRing;
import dev.ringbuffer.spring.internal.registry.RingKind;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {

    private static final String[] CORE = {
        "dev.ringbuffer",
        "dev.ringbuffer.internal..",
        "dev.ringbuffer.drain",
        "dev.ringbuffer.journal",
        "dev.ringbuffer.records",
        "dev.ringbuffer.request"
    };
    private static final String INTERNAL = "dev.ringbuffer.spring.internal.";
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.ringbuffer");

    /** The pattern starts above the root package, so that the root is a slice too. */
    @Test
    void noPackageIsInACycle() {
        slices().matching("dev.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void importsRunOneWay() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("autoconfigure")
                .definedBy("dev.ringbuffer.autoconfigure")
                .layer("features")
                .definedBy("dev.ringbuffer.spring.*..")
                .layer("annotations")
                .definedBy("dev.ringbuffer.spring")
                .layer("core")
                .definedBy(CORE)
                .whereLayer("autoconfigure")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("features")
                .mayOnlyBeAccessedByLayers("autoconfigure")
                .whereLayer("annotations")
                .mayOnlyBeAccessedByLayers("autoconfigure", "features")
                .check(CLASSES);
    }

    @Test
    void featuresMeetOnlyInTheSharedPackagesAndTheFacade() {
        slices().matching(INTERNAL + "(*)")
                .should()
                .notDependOnEachOther()
                .ignoreDependency(
                        alwaysTrue(),
                        resideInAnyPackage(
                                INTERNAL + "registry",
                                INTERNAL + "config",
                                INTERNAL + "json",
                                INTERNAL + "expression",
                                INTERNAL + "logging",
                                INTERNAL + "annotation"))
                .ignoreDependency(resideInAnyPackage(INTERNAL + "facade"), alwaysTrue())
                .check(CLASSES);
    }

    @Test
    void theRegistryAndTheConfigurationKnowNoFeature() {
        mayUseOnly(INTERNAL + "registry", "dev.ringbuffer.spring..", "dev.ringbuffer.spring", INTERNAL + "expression");
        mayUseOnly(
                INTERNAL + "config",
                "dev.ringbuffer.spring..",
                "dev.ringbuffer.spring",
                INTERNAL + "registry",
                INTERNAL + "expression");
    }

    @Test
    void ringsAndLoopsMeetOnlyInTheFeed() {
        String sync = "dev.ringbuffer.internal.sync";
        String feed = "dev.ringbuffer.internal.feed";
        String file = "dev.ringbuffer.internal.file";
        mayUseOnly(file, "dev.ringbuffer..", "dev.ringbuffer.internal", sync);
        mayUseOnly(sync, "dev.ringbuffer..");
        mayUseOnly(feed, "dev.ringbuffer..", sync);
        mayUseOnly("dev.ringbuffer.internal.loop", "dev.ringbuffer..", sync, feed);
        mayUseOnly("dev.ringbuffer.internal", "dev.ringbuffer..", sync, feed);
        for (String rings : List.of(
                "dev.ringbuffer", "dev.ringbuffer.journal", "dev.ringbuffer.records", "dev.ringbuffer.request")) {
            mayUseOnly(rings, "dev.ringbuffer..", "dev.ringbuffer", "dev.ringbuffer.internal", sync, feed, file);
        }
        classes()
                .that()
                .resideInAPackage("dev.ringbuffer.internal.loop")
                .should()
                .onlyHaveDependentClassesThat()
                .resideInAnyPackage("dev.ringbuffer.internal.loop", "dev.ringbuffer.drain")
                .check(CLASSES);
    }

    @Test
    void nobodyTestsARingForItsKind() {
        assertThat(CLASSES.stream()
                        .filter(type -> !type.isAssignableTo(RingKind.class))
                        .flatMap(type -> type.getInstanceofChecks().stream())
                        .filter(check -> check.getRawType().isAssignableTo(RingKind.class)
                                || (check.getRawType().isAssignableTo(NamedRing.class)
                                        && !check.getRawType().isEquivalentTo(NamedRing.class))))
                .isEmpty();
    }

    @Test
    void aGrabBagPackageHasOnlyWhatCompatibilityKeeps() {
        classes()
                .that()
                .resideInAnyPackage("..support..", "..util..")
                .and()
                .doNotHaveSimpleName("package-info")
                .should()
                .beAnnotatedWith(Deprecated.class)
                .check(CLASSES);
    }

    @Test
    void theCoreNeedsOnlyTheJdk() {
        classes()
                .that()
                .resideInAnyPackage(CORE)
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("dev.ringbuffer..", "java..", "org.jspecify..", "")
                .check(CLASSES);
    }

    private static void mayUseOnly(String user, String among, String... allowed) {
        noClasses()
                .that()
                .resideInAPackage(user)
                .should()
                .dependOnClassesThat(resideInAnyPackage(among)
                        .and(not(resideInAnyPackage(user).or(resideInAnyPackage(allowed)))))
                .check(CLASSES);
    }
}
