package dev.ringbuffer.spring.internal.aot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.springframework.aot.hint.predicate.RuntimeHintsPredicates.reflection;

import dev.ringbuffer.autoconfigure.RingProperties;
import dev.ringbuffer.spring.CapturedCall;
import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.actuate.RingBuffersEndpoint;
import dev.ringbuffer.spring.internal.aot.shop.Shop;
import dev.ringbuffer.spring.internal.config.KeySection;
import io.micrometer.core.instrument.binder.cache.EhCache2Metrics;
import java.beans.PropertyDescriptor;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aot.generate.DefaultGenerationContext;
import org.springframework.aot.generate.GeneratedFiles;
import org.springframework.aot.generate.InMemoryGeneratedFiles;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.TypeReference;
import org.springframework.beans.BeanUtils;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.aot.ApplicationContextAotGenerator;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.PropertySource;
import org.springframework.javapoet.ClassName;
import org.springframework.util.ClassUtils;

/** The hints that Spring's AOT processing gives {@link Shop}. */
@SuppressWarnings({"removal", "deprecation"}) // Spring 7 has other names for some predicates
class HintsTest {

    private record Build(RuntimeHints hints, InMemoryGeneratedFiles files, PropertySource<?> variables) {}

    private static final Path SOURCES = Path.of("src/main/java/dev/ringbuffer/spring");

    private static Build shop;
    private static RuntimeHints hints;

    @BeforeAll
    static void buildTheShop() {
        shop = build(Shop.PROPERTIES);
        hints = shop.hints;
    }

    private static Build build(List<String> properties) {
        List<Build> done = new ArrayList<>();
        SpringApplication application = new SpringApplication(Shop.class) {
            @Override
            protected void refresh(ConfigurableApplicationContext context) {
                var files = new InMemoryGeneratedFiles();
                DefaultGenerationContext generation = generationInto(files);
                new ApplicationContextAotGenerator()
                        .processAheadOfTime((GenericApplicationContext) context, generation);
                PropertySource<?> variables =
                        context.getEnvironment().getPropertySources().get("systemEnvironment");
                done.add(new Build(generation.getRuntimeHints(), files, variables));
                throw new AbandonedRunException();
            }
        };
        application.setWebApplicationType(WebApplicationType.NONE);
        String[] arguments = properties.stream().map(each -> "--" + each).toArray(String[]::new);
        assertThatExceptionOfType(SpringApplication.AbandonedRunException.class)
                .isThrownBy(() -> application.run(arguments));
        return done.get(0);
    }

    /** By reflection, since Spring 7.1 has renamed the class that names what is generated. */
    private static DefaultGenerationContext generationInto(GeneratedFiles files) {
        String old = "org.springframework.aot.generate.ClassNameGenerator";
        Class<?> names = ClassUtils.resolveClassName(
                ClassUtils.isPresent(old, null) ? old : old.replace("ClassName", "Name"), null);
        try {
            return DefaultGenerationContext.class
                    .getConstructor(names, GeneratedFiles.class)
                    .newInstance(names.getConstructor(ClassName.class).newInstance(ClassName.get(Shop.class)), files);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(names.getName(), e);
        }
    }

    private static Predicate<RuntimeHints> calls(Class<?> type, String name, Class<?>... parameters) {
        return calls(ClassUtils.getMethod(type, name, parameters));
    }

    private static Predicate<RuntimeHints> calls(Method method) {
        return reflection().onMethod(method).invoke();
    }

    @Test
    void everyKeyCanBeFoundAndBound() {
        List<Class<?>> sections = new ArrayList<>(List.of(RingProperties.class));
        Stream.of(BeanUtils.getPropertyDescriptors(RingProperties.class))
                .map(PropertyDescriptor::getPropertyType)
                .filter(KeySection.class::isAssignableFrom)
                .forEach(sections::add);
        assertThat(sections.stream()
                        .flatMap(section -> Stream.of(BeanUtils.getPropertyDescriptors(section)))
                        .flatMap(key -> Stream.of(key.getReadMethod(), key.getWriteMethod()))
                        .filter(accessor -> accessor != null && accessor.getDeclaringClass() != Object.class))
                .hasSizeGreaterThan(70)
                .allMatch(accessor -> calls(accessor).test(hints));
    }

    @ParameterizedTest
    @ValueSource(
            classes = {
                Shop.Order.class,
                Shop.OfDefaults.class,
                Shop.OfBean.class,
                Shop.Single.class,
                Shop.InList.class,
                Shop.InBatch.class,
                Shop.OfGenericBean.class,
                Shop.Returned.class,
                Shop.InStage.class,
                Shop.InMono.class,
                Shop.InFlux.class,
                Shop.Resumed.class,
                Shop.Argument.class,
                Shop.Constructed.class,
                Shop.Converted.class,
                Shop.Announced.class,
                Shop.AnnouncedTwice.class,
                Shop.Debit.class,
                Shop.InProperty.class,
                Shop.InField.class,
                Shop.InAnnotatedField.class,
                Shop.InTypeArgument.class,
                CapturedCall.class,
                FailedEvent.class
            })
    void anEventCanBeWrittenAndReadBack(Class<?> record) {
        assertThat(reflection()
                        .onConstructor(record.getDeclaredConstructors()[0])
                        .invoke())
                .accepts(hints);
        assertThat(record.getRecordComponents())
                .allMatch(component -> calls(component.getAccessor()).test(hints));
    }

    @Test
    void soCanASubclassWithWhatItInherits() throws Exception {
        assertThat(reflection().onConstructor(Shop.Crate.class.getConstructor()).invoke())
                .accepts(hints);
        assertThat(calls(Shop.Crate.class, "getContents")).accepts(hints);
        assertThat(reflection().onField(Shop.Parcel.class, "annotated")).accepts(hints);
    }

    @Test
    void theRestOfTheApplicationIsLeftOut() {
        assertThat(reflection().onType(Shop.Unrelated.class)).rejects(hints);
        assertThat(calls(Shop.Order.class, "cancel")).rejects(hints);
    }

    @ParameterizedTest
    @ValueSource(
            classes = {
                java.time.Year.class,
                java.util.zip.ZipException.class,
                java.io.EOFException.class,
                java.net.BindException.class,
                java.net.ConnectException.class
            })
    void aClassThatAPropertyNamesCanBeLoaded(Class<?> named) {
        assertThat(reflection().onType(named)).accepts(hints);
    }

    @Test
    void anEventClassThatNamesAnAbsentLibraryDoesNotFailTheBuild() {
        assertThatExceptionOfType(NoClassDefFoundError.class).isThrownBy(EhCache2Metrics.class::getMethods);
        assertThat(reflection().onType(EhCache2Metrics.class)).accepts(hints);
    }

    @Test
    void keysCanBeEvaluated() {
        assertThat(calls(UUID.class, "version")).accepts(hints);
        assertThat(calls(LocalDate.class, "getDayOfYear")).accepts(hints);
        assertThat(calls(Shop.Order.class, "region")).accepts(hints);
        assertThat(calls(Shop.Debit.class, "issuer")).accepts(hints);
    }

    @Test
    void conditionsAndPayloadsCanBeEvaluated() {
        assertThat(calls(String.class, "isBlank")).accepts(hints);
        assertThat(calls(Shop.Converter.class, "convert", String.class)).accepts(hints);
        assertThat(calls(Shop.Converted.class, "shard")).accepts(hints);
        assertThat(calls(Shop.Refusal.class, "getCode")).accepts(hints);
        assertThat(calls(Math.class, "abs", long.class)).accepts(hints);
        assertThat(calls(Duration.class, "toMillis")).accepts(hints);
    }

    @Test
    void listenersCanBeCalled() {
        assertThat(Stream.of(Shop.Listeners.class, Shop.Sink.class)
                        .flatMap(type -> Stream.of(type.getDeclaredMethods())))
                .isNotEmpty()
                .allMatch(listener -> calls(listener).test(hints));
    }

    @Test
    void theCaptureProxyIsMadeAtBuildTime() {
        String proxy = Shop.Captures.class.getName() + "$$SpringCGLIB$$0";
        assertThat(shop.files.getGeneratedFiles(GeneratedFiles.Kind.CLASS))
                .containsKey(proxy.replace('.', '/') + ".class");
        assertThat(reflection().onType(TypeReference.of(proxy))).accepts(hints);
        assertThat(Shop.Captures.class.getDeclaredMethods())
                .allMatch(captured -> calls(captured).test(hints));
    }

    @Test
    void thePrefixOfVariablesAndAnEndpointsOwnActionCanBeFound() {
        assertThat(calls(shop.variables.getClass(), "getPrefix")).accepts(hints);
        assertThat(calls(RingBuffersEndpoint.class, "act", String.class, String.class))
                .accepts(hints);
    }

    /** Any text in the sources that is a class's name counts, unless it is only compared. */
    @Test
    void everyOptionalLibraryThatTheSourcesAskForCanBeFound() throws IOException {
        assertThat(inSources(SOURCES, "(?<!equals\\()\"((?:[a-z0-9]+\\.)+[A-Z][\\w$]*)\""))
                .filteredOn(name -> ClassUtils.isPresent(name, null))
                .hasSizeGreaterThan(5)
                .allMatch(name -> reflection().onType(TypeReference.of(name)).test(hints));
    }

    /** The names are taken from the sources, and looked for in each version of Jackson that is there. */
    @Test
    void allThatIsAskedOfJacksonCanBeFound() throws IOException {
        Path json = SOURCES.resolve("internal/json");
        List<String> members = inSources(json, "get(?:Method|Field)\\(\"(\\w+)\"");
        List<Class<?>> types = new ArrayList<>();
        for (String name : inSources(json, "(?:type\\(|sparingModule\\(|root \\+ )\"\\.?(\\w[\\w.]+)\"")) {
            Stream.of("tools.jackson.databind." + name, "com.fasterxml.jackson.databind." + name)
                    .filter(full -> ClassUtils.isPresent(full, null))
                    .forEach(full -> types.add(ClassUtils.resolveClassName(full, null)));
        }
        assertThat(types)
                .hasSizeGreaterThan(7)
                .allMatch(type -> reflection().onType(type).test(hints));
        assertThat(types.stream().flatMap(type -> Stream.of(type.getMethods())))
                .filteredOn(method -> members.contains(method.getName()))
                .isNotEmpty()
                .allMatch(method -> calls(method).test(hints));
        assertThat(types.stream().flatMap(type -> Stream.of(type.getFields())))
                .filteredOn(field -> members.contains(field.getName()))
                .isNotEmpty()
                .allMatch(field -> reflection().onField(field).test(hints));
        assertThat(types.stream().filter(type -> type.getSimpleName().matches("ObjectMapper|SimpleModule")))
                .flatMap(type -> List.of(type.getDeclaredConstructors()))
                .allMatch(made -> reflection().onConstructor(made).invoke().test(hints));
    }

    private static List<String> inSources(Path directory, String regex) throws IOException {
        List<String> found = new ArrayList<>();
        try (Stream<Path> files = Files.walk(directory)) {
            for (Path file : files.filter(each ->
                            Files.isRegularFile(each) && !each.getParent().endsWith("aot"))
                    .toList()) {
                Pattern.compile(regex)
                        .matcher(Files.readString(file))
                        .results()
                        .forEach(hit -> found.add(hit.group(1)));
            }
        }
        return found.stream().distinct().toList();
    }

    @Test
    void aStarterThatIsSwitchedOffAddsNothing() {
        assertThat(reflection().onType(RingProperties.class)).rejects(build(List.of("ringbuffer.enabled=false")).hints);
    }
}
