/** Sorts of a store's slots. Not API. */
@NullMarked
package dev.requestarena.allocator.internal.sort;

import org.jspecify.annotations.NullMarked;
