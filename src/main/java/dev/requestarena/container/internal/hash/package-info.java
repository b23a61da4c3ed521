/** The one hash table. Not API. */
@NullMarked
package dev.requestarena.container.internal.hash;

import org.jspecify.annotations.NullMarked;
