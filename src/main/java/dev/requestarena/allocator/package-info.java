/**
 * Allocators, and the element types that say how Java values lie in their memory. After
 * C++'s {@code <memory>}, {@code <memory_resource>} and {@code <scoped_allocator>}.
 */
@NullMarked
package dev.requestarena.allocator;

import org.jspecify.annotations.NullMarked;
