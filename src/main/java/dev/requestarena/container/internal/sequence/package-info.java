/** Elements in a row: the ring, the linked list, bits and text. Not API. */
@NullMarked
package dev.requestarena.container.internal.sequence;

import org.jspecify.annotations.NullMarked;
