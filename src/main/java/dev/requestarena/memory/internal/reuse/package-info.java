/** Lets an arena's containers reuse the pages that others have given back. Not API. */
@NullMarked
package dev.requestarena.memory.internal.reuse;

import org.jspecify.annotations.NullMarked;
