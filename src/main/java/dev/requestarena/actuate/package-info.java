/**
 * Shows operators where the bytes are: the actuator endpoint and its live page, meters,
 * health and flight recorder events.
 */
@NullMarked
package dev.requestarena.actuate;

import org.jspecify.annotations.NullMarked;
