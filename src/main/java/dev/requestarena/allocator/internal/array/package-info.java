/** The one kind of paging, under every container and sort. Not API. */
@NullMarked
package dev.requestarena.allocator.internal.array;

import org.jspecify.annotations.NullMarked;
