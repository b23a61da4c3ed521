/** How much of the input is on the heap. It needs no JSON library. */
@NullMarked
package dev.requestarena.json.internal.meter;

import org.jspecify.annotations.NullMarked;
