/** Bodies in the arena for Spring's HTTP clients. */
@NullMarked
package dev.requestarena.web.internal.client;

import org.jspecify.annotations.NullMarked;
