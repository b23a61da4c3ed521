/** When blocks may be used, and how their end reaches what is built on them. Not API. */
@NullMarked
package dev.requestarena.memory.internal.lifetime;

import org.jspecify.annotations.NullMarked;
