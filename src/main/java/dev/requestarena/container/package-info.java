/**
 * Allocator-aware containers, whose elements live in native memory. The {@code Flat}
 * classes hold plain longs and bytes, for loops that can afford no object per element.
 */
@NullMarked
package dev.requestarena.container;

import org.jspecify.annotations.NullMarked;
