/** The calls that reach native memory with no check. Not API. */
@NullMarked
package dev.requestarena.memory.internal.system;

import org.jspecify.annotations.NullMarked;
