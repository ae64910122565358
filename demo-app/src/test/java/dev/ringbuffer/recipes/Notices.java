package dev.ringbuffer.recipes;

import dev.ringbuffer.journal.Journal;
import dev.ringbuffer.spring.EventStream;
import java.security.Principal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
class Notices {

    record Notice(String user, String text, String internalNote) {}

    record Shown(String text) {}

    private final Journal<Notice> noticesRing;

    Notices(Journal<Notice> noticesRing) {
        this.noticesRing = noticesRing;
    }

    @GetMapping("/notices")
    EventStream notices(Principal principal) {
        String user = principal.getName();
        return EventStream.of(noticesRing)
                .filter(notice -> notice.user().equals(user))
                .map(notice -> new Shown(notice.text()));
    }
}
