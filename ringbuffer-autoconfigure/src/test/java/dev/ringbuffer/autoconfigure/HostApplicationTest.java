package dev.ringbuffer.autoconfigure;

import static dev.ringbuffer.autoconfigure.Apps.assertRefused;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.loops;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.NamedRing;
import dev.ringbuffer.Ring;
import dev.ringbuffer.drain.DrainStats;
import dev.ringbuffer.request.RequestRing;
import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingEvent;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.internal.listener.PoolLifecycle;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.mockito.Mockito;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** What real applications do around their rings. */
class HostApplicationTest {

    static class Shop {
        @RingCapture("a")
        public String place(String order) {
            return order;
        }
    }

    static class Sink {
        final List<Object> seen = new CopyOnWriteArrayList<>();

        @RingListener("a")
        void on(Object event) {
            seen.add(event);
        }
    }

    @Nested
    @SpringJUnitConfig({Shop.class, Sink.class})
    @ImportAutoConfiguration(RingBufferAutoConfiguration.class)
    @TestPropertySource(properties = "ringbuffer.rings.a.type=java.lang.String")
    @org.springframework.test.annotation.DirtiesContext
    class WithAMockRing {
        @MockitoBean
        Ring<String> aRing;

        @Test
        void theMockGetsWhatIsCaptured(@Autowired Shop shop) {
            shop.place("x");
            Mockito.verify(aRing).offer("x");
        }
    }

    @RingEvent("up")
    record ForTheParent() {}

    @Test
    void aChildContextHasItsOwnRingsAndPublishesToItsParents() {
        rings("up.capacity=8", "a.capacity=8").run(parent -> {
            var child = new org.springframework.context.annotation.AnnotationConfigApplicationContext();
            child.setParent(parent.getSourceApplicationContext());
            child.setEnvironment(new org.springframework.mock.env.MockEnvironment()
                    .withProperty("ringbuffer.rings.a.capacity", "3"));
            child.register(RingBufferAutoConfiguration.class, Sink.class);
            try (child) {
                child.refresh();
                offer(child, "a", "own");
                child.publishEvent(new ForTheParent());
                flush(child);
                assertThat(ring(child, "a").capacity()).isEqualTo(3);
                assertThat(child.getBean(Sink.class).seen).containsExactly("own");
                assertThat(ring(parent, "up").size()).isEqualTo(1);
                assertThat(ring(parent, "a").size()).isZero();
            }
        });
    }

    record AsksAtTheEnd(RequestRing<Object, Object> aRing) implements DisposableBean {
        @Override
        public void destroy() {
            aRing.request("anyone there?").handle((reply, error) -> reply).join();
        }
    }

    @Test
    void aRequestDuringDestructionFailsInsteadOfHanging() {
        rings("a.mode=request-response")
                .withBean(Sink.class)
                .withBean(AsksAtTheEnd.class)
                .run(context -> {
                    NamedRing ring = context.getBean(RequestRing.class);
                    context.close();
                    assertThat(ring.stats().rejected()).isEqualTo(1);
                });
    }

    @Test
    void onlyTheRingsOnAPoolStopWithIt() {
        rings("a.capacity=8", "pooled.consumer.executor=pool")
                .withBean("pool", ThreadPoolTaskExecutor.class)
                .withBean(Sink.class)
                .run(context -> {
                    context.getBean(Rings.class).listen("pooled", Object.class, batch -> {});
                    context.stop();
                    context.start();
                    assertThat(loops(context, "pooled").state()).isEqualTo(DrainStats.State.RUNNING);
                    context.getBean(PoolLifecycle.class).stop();
                    assertThat(loops(context, "pooled").state()).isEqualTo(DrainStats.State.STOPPED);
                    assertThat(loops(context, "a").state()).isEqualTo(DrainStats.State.RUNNING);
                });
    }

    interface Repository {
        @RingCapture("a")
        String save(String order);
    }

    @Test
    void refusesACaptureOnAMethodThatOnlyAProxyImplements() {
        ProxyFactory factory = new ProxyFactory(new Object());
        factory.addInterface(Repository.class);
        assertRefused(
                rings("a.capacity=1").withBean(Repository.class, () -> (Repository) factory.getProxy()),
                "Repository#save",
                "no class implements it");
    }
}
