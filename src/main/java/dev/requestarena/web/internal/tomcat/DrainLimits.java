package dev.requestarena.web.internal.tomcat;

import java.time.Duration;

/**
 * The bounds on discarding the upload behind an error reply.
 *
 * @param maxBytes the most of a body to discard
 * @param timeout the longest to spend on that
 * @param yieldsToConnector whether a connector with its own {@code maxSwallowSize} is
 * left to that
 */
public record DrainLimits(long maxBytes, Duration timeout, boolean yieldsToConnector) {
}
