/** The queue in which requests wait for their reservations. Not API. */
@NullMarked
package dev.requestarena.web.internal.admission;

import org.jspecify.annotations.NullMarked;
