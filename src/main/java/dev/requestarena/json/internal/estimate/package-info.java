/** Foretells what a JSON body will take of the heap once it is bound. */
@NullMarked
package dev.requestarena.json.internal.estimate;

import org.jspecify.annotations.NullMarked;
