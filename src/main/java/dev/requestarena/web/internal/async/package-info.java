/** Carries an arena to the threads that work for its request. Not API. */
@NullMarked
package dev.requestarena.web.internal.async;

import org.jspecify.annotations.NullMarked;
