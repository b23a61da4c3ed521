/**
 * Memory resources, limits and statistics, after C++'s {@code <memory_resource>}. This
 * package needs only the JDK.
 */
@NullMarked
package dev.requestarena.memory;

import org.jspecify.annotations.NullMarked;
