/** A request's own hold on its arena, from its first dispatch to its end. Not API. */
@NullMarked
package dev.requestarena.web.internal.request;

import org.jspecify.annotations.NullMarked;
