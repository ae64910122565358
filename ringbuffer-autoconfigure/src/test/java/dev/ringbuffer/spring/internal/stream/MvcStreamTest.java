package dev.ringbuffer.spring.internal.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.asyncDispatch;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import dev.ringbuffer.autoconfigure.Apps;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.MvcResult;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.filter.ShallowEtagHeaderFilter;

/** On Tomcat, behind a filter that would buffer the response. */
class MvcStreamTest extends StreamContract {

    @Override
    SpringApplicationBuilder onItsServer(SpringApplicationBuilder application) {
        return application.web(WebApplicationType.SERVLET).sources(ShallowEtagHeaderFilter.class);
    }

    @Test
    void mockMvcGetsTheEventsAndTheStreamHasNoTimeout() throws Exception {
        MockMvc mvc = MockMvcBuilders.webAppContextSetup((WebApplicationContext) context)
                .build();
        MvcResult result = mvc.perform(get("/feed")).andReturn();
        offer("a");

        Apps.eventually(
                () -> result.getResponse().getContentAsString().endsWith("id: " + journal.end() + "\ndata: a\n\n"));
        assertThat(result.getRequest().getAsyncContext().getTimeout()).isNegative();
        journal.close();
        assertThat(result.getAsyncResult(30_000)).isNull();
        mvc.perform(asyncDispatch(result)).andExpect(status().isOk());
    }
}
