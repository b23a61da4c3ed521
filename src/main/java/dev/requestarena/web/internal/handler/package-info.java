/** What each handler wants of its arena, and how the arena is fitted to that. Not API. */
@NullMarked
package dev.requestarena.web.internal.handler;

import org.jspecify.annotations.NullMarked;
