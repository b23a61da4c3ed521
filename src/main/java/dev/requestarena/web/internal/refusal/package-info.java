/** Turns a refused allocation into a 413 or 503. Not API. */
@NullMarked
package dev.requestarena.web.internal.refusal;

import org.jspecify.annotations.NullMarked;
