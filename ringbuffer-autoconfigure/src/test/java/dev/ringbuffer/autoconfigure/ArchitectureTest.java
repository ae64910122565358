package dev.ringbuffer.autoconfigure;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {

    private static final String[] CORE = {
        "dev.ringbuffer",
        "dev.ringbuffer.internal",
        "dev.ringbuffer.drain",
        "dev.ringbuffer.records",
        "dev.ringbuffer.request"
    };
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.ringbuffer");

    @Test
    void importsRunOneWay() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("autoconfigure")
                .definedBy("dev.ringbuffer.autoconfigure")
                .layer("features")
                .definedBy("dev.ringbuffer.spring.*")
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
    void featuresMeetOnlyInSupport() {
        slices().matching("dev.ringbuffer.spring.(*)")
                .should()
                .notDependOnEachOther()
                .ignoreDependency(
                        com.tngtech.archunit.base.DescribedPredicate.alwaysTrue(),
                        com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage(
                                "dev.ringbuffer.spring.support"))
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
}
