/** One request's chain of resources, from its arena to the shared pool. Not API. */
@NullMarked
package dev.requestarena.web.internal.budget;

import org.jspecify.annotations.NullMarked;
