/** Frees what was dropped without being closed, once it is collected. Not API. */
@NullMarked
package dev.requestarena.memory.internal.reclaim;

import org.jspecify.annotations.NullMarked;
