package dev.ringbuffer.dashboard;

/** How the application sets up Spring Security. All but the first have a login, CSRF and {@link #POLICY}. */
enum Guard {
    OPEN,
    SESSION,
    COOKIE,
    /** As Spring Security advises for single-page applications: it hands out masked tokens, and takes the cookie's. */
    SINGLE_PAGE;

    static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
            + "connect-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'; "
            + "require-trusted-types-for 'script'; trusted-types 'none'";
}
