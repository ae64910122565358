package dev.ringbuffer.spring;

/** A mistake in the properties or annotations of a ring. The message is the problem followed by the fix. */
public final class RingConfigurationException extends IllegalStateException {

    private final String problem;
    private final String fix;

    /** Both parts are whole sentences. */
    public RingConfigurationException(String problem, String fix) {
        super(problem + " " + fix);
        this.problem = problem;
        this.fix = fix;
    }

    /** What is wrong, and where. */
    public String problem() {
        return problem;
    }

    /** What to do about it. */
    public String fix() {
        return fix;
    }
}
