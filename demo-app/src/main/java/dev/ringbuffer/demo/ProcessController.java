package dev.ringbuffer.demo;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Tells a visitor which process to kill. */
@RestController
class ProcessController {

    record Running(long pid) {}

    @GetMapping("/process")
    Running process() {
        return new Running(ProcessHandle.current().pid());
    }
}
