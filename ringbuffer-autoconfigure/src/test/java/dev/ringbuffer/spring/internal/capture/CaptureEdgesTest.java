package dev.ringbuffer.spring.internal.capture;

import static dev.ringbuffer.autoconfigure.Apps.application;
import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingEvent;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.aop.framework.AbstractAdvisingBeanPostProcessor;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.annotation.AnnotationMatchingPointcut;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Captures that meet other proxies, or that fail. */
@ExtendWith(OutputCaptureExtension.class)
public class CaptureEdgesTest {

    static class SelfInjecting {
        @Autowired
        SelfInjecting self;

        public boolean throughSelf() {
            return self.inTransaction();
        }

        @Transactional
        @RingCapture("a")
        public boolean inTransaction() {
            return TransactionSynchronizationManager.isActualTransactionActive();
        }
    }

    static class OnlyCaptured {
        @Autowired
        OnlyCaptured self;

        public String throughSelf() {
            return self.captured();
        }

        @RingCapture("a")
        public String captured() {
            return "x";
        }
    }

    @EnableAsync
    static class AsyncHost {}

    static class Deferred {
        @Autowired
        Deferred self;

        @Async
        @RingCapture("a")
        public CompletableFuture<String> later() {
            return CompletableFuture.completedFuture("later");
        }
    }

    @Test
    void anAsyncBeanThatInjectsItselfKeepsItsCapture() {
        rings("a.capacity=8")
                .withAllowCircularReferences(true)
                .withUserConfiguration(AsyncHost.class)
                .withBean(Deferred.class)
                .run(context -> {
                    context.getBean(Deferred.class).later().join();
                    assertThat(ring(context, "a").snapshot()).containsExactly("later");
                });
    }

    @Test
    void aBeanThatInjectsItselfKeepsItsCaptureAndItsTransactions() {
        try (var context = application(SelfInjecting.class, OnlyCaptured.class)
                .run("--ringbuffer.rings.a.capacity=8", "--spring.main.allow-circular-references=true")) {
            context.getBean(SelfInjecting.class).inTransaction();
            context.getBean(SelfInjecting.class).throughSelf();
            context.getBean(OnlyCaptured.class).captured();
            context.getBean(OnlyCaptured.class).throughSelf();
            assertThat(ring(context, "a").snapshot()).containsExactly(true, true, "x", "x");
        }
    }

    /** Appends its advice as late as it can, as validation does. */
    static class Guard extends AbstractAdvisingBeanPostProcessor {
        Guard() {
            advisor = new DefaultPointcutAdvisor(
                    AnnotationMatchingPointcut.forMethodAnnotation(RingCapture.class),
                    (MethodInterceptor) call -> "refused");
        }
    }

    static class Guarded {
        @RingCapture("a")
        public String call() {
            return "ran";
        }
    }

    @Test
    void captureStaysInsideAdviceThatIsAppendedLater() {
        rings("a.capacity=8").withBean(Guard.class).withBean(Guarded.class).run(context -> {
            assertThat(context.getBean(Guarded.class).call()).isEqualTo("refused");
            assertThat(ring(context, "a").size()).isZero();
        });
    }

    @Retention(RetentionPolicy.RUNTIME)
    @RingCapture(value = "b", payload = "#result + '?'")
    @interface Audited {}

    @RingEvent("a")
    interface ForA {}

    @RingEvent("b")
    interface ForB {}

    record Both() implements ForA, ForB {}

    @RingEvent("a")
    @RingEvent("b")
    static class Twice {}

    @RingEvent("b")
    static class Redirected extends Twice {}

    static class Several {
        @Audited
        @RingCapture("a")
        @RingCapture(value = "a", payload = "#result + '!'")
        public String call() {
            return "x";
        }
    }

    @Test
    void everyAnnotationCountsUnlessASubtypeHasItsOwn() {
        rings("a.capacity=8", "b.capacity=8").withBean(Several.class).run(context -> {
            context.getBean(Several.class).call();
            List<Object> events = List.of(new Both(), new Twice(), new Redirected());
            events.forEach(context::publishEvent);
            assertThat(ring(context, "a").snapshot()).containsExactly("x", "x!", events.get(0), events.get(1));
            assertThat(ring(context, "b").snapshot())
                    .containsExactly("x?", events.get(0), events.get(1), events.get(2));
        });
    }

    public sealed interface Payment {
        int id();
    }

    public record Card(int id) implements Payment {}

    public record Cash(int id) implements Payment {}

    public static class Till {
        @RingCapture(value = "a", payload = "#payment.id()")
        public void pay(Payment payment) {}
    }

    @Test
    void everyFailedCaptureIsRejectedAndReported(CapturedOutput output) {
        rings("a.capacity=8").withBean(Till.class).run(context -> {
            IntStream.range(0, 300).forEach(call -> context.getBean(Till.class).pay(null));
            assertThat(ring(context, "a").stats())
                    .extracting("accepted", "rejected")
                    .containsExactly(0L, 300L);
        });
        assertThat(Pattern.compile("made no event for ring 'a' in (\\d+) calls")
                        .matcher(output)
                        .results()
                        .mapToInt(line -> Integer.parseInt(line.group(1)))
                        .sum())
                .isEqualTo(300);
    }

    @Test
    void anExpressionThatMeetsSeveralTypesIsNotCompiledOverAndOver() {
        rings("a.capacity=100000").withBean(Till.class).run(context -> {
            Till till = context.getBean(Till.class);
            long before = ManagementFactory.getClassLoadingMXBean().getTotalLoadedClassCount();
            IntStream.range(0, 100_000).forEach(id -> till.pay(id % 2 == 0 ? new Card(id) : new Cash(id)));
            assertThat(ManagementFactory.getClassLoadingMXBean().getTotalLoadedClassCount() - before)
                    .isLessThan(300);
            assertThat(ring(context, "a").snapshot())
                    .isEqualTo(IntStream.range(0, 100_000).boxed().toList());
        });
    }

    @EnableScheduling
    static class SchedulingHost {}

    static class Ticking {
        @Autowired
        Ticking self;

        @Scheduled(fixedDelay = 3_600_000)
        @RingCapture("a")
        public String tick() {
            return "tick";
        }
    }

    @Test
    void aContainerGetsTheProxyOfABeanThatInjectsItself() {
        rings("a.capacity=8")
                .withAllowCircularReferences(true)
                .withUserConfiguration(SchedulingHost.class)
                .withBean(Ticking.class)
                .run(context -> eventually(() -> ring(context, "a").snapshot().equals(List.of("tick"))));
    }

    public static class Pricing {
        @RingCapture(value = "a", payload = "#prices['amount'] * 100")
        public void price(Map<String, Object> prices) {}
    }

    @Test
    void aHotExpressionDoesNotCutANumberOfAnotherType() {
        rings("a.mode=overwrite", "a.capacity=1").withBean(Pricing.class).run(context -> {
            IntStream.range(0, 300)
                    .forEach(amount -> context.getBean(Pricing.class).price(Map.of("amount", amount)));
            context.getBean(Pricing.class).price(Map.of("amount", 19.5));
            assertThat(ring(context, "a").snapshot()).containsExactly(1950.0);
        });
    }
}
