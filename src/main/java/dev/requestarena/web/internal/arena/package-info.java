/** Who holds each arena, which thread works for it, and when it is released. Not API. */
@NullMarked
package dev.requestarena.web.internal.arena;

import org.jspecify.annotations.NullMarked;
