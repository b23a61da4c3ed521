/** Measures the heap and each request, and decides whom to stop. */
@NullMarked
package dev.requestarena.guard.internal.core;

import org.jspecify.annotations.NullMarked;
