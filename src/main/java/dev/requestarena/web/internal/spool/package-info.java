/** Where a body waits between its arrival and its admission. Not API. */
@NullMarked
package dev.requestarena.web.internal.spool;

import org.jspecify.annotations.NullMarked;
