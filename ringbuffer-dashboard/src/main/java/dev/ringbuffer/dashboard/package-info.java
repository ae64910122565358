/**
 * The Actuator endpoint {@code ringdashboard}: a page, its files and its settings. It never touches a ring. The page
 * calls the {@code ringbuffers} endpoint from the browser, so that endpoint's access and security rules decide.
 */
@NullMarked
package dev.ringbuffer.dashboard;

import org.jspecify.annotations.NullMarked;
