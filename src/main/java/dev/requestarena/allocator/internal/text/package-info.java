/** Bytes and text as words, and their one seeded hash. Not API. */
@NullMarked
package dev.requestarena.allocator.internal.text;

import org.jspecify.annotations.NullMarked;
