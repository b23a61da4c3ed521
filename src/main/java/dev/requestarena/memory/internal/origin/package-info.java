/** What the levels above may know of the resource that a chunk came from. Not API. */
@NullMarked
package dev.requestarena.memory.internal.origin;

import org.jspecify.annotations.NullMarked;
