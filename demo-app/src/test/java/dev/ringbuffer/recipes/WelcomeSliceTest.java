package dev.ringbuffer.recipes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.autoconfigure.RingBufferAutoConfiguration;
import dev.ringbuffer.spring.Rings;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

@SpringJUnitConfig(Welcome.class)
@ImportAutoConfiguration(RingBufferAutoConfiguration.class)
@TestPropertySource(properties = "ringbuffer.rings.signups.capacity=1")
class WelcomeSliceTest {

    @Test
    void aFullRingLosesTheSecondSignUp(@Autowired ApplicationContext context, @Autowired Rings rings) {
        rings.pause("signups");
        context.publishEvent(new Welcome.SignedUp("first@example.com"));
        context.publishEvent(new Welcome.SignedUp("second@example.com"));
        rings.resume("signups");

        assertThat(rings.flush(Duration.ofSeconds(10))).isTrue();
        assertThat(context.getBean(Welcome.class).outbox).containsExactly("Welcome, first@example.com");
        assertThat(rings.stats("signups").rejected()).isEqualTo(1);
    }
}
