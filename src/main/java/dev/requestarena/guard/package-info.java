/** The heap guard, which stops the request that would exhaust the heap. */
@NullMarked
package dev.requestarena.guard;

import org.jspecify.annotations.NullMarked;
