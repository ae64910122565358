package dev.ringbuffer.spring.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.autoconfigure.RingProperties;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.mock.env.MockEnvironment;

class DoubtsTest {

    /** Without a context, which would create the directory. */
    @ParameterizedTest
    @CsvSource({"false, 1", "off, 1", "\"dumps\", 1", "dumps, 0"})
    void aDirectoryMayHaveBeenMeantAsASwitchOrWithoutItsQuotes(String directory, int doubts) {
        MockEnvironment environment =
                new MockEnvironment().withProperty("ringbuffer.rings.a.dump.directory", directory);
        ConfigurationPropertySources.attach(environment);
        assertThat(RingCatalog.read(environment, new RingKeys(RingProperties::new))
                        .doubts())
                .hasSize(doubts);
    }
}
