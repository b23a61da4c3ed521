/** The reports on the heap guard, and what all reports share. Not API. */
@NullMarked
package dev.requestarena.actuate.internal;

import org.jspecify.annotations.NullMarked;
