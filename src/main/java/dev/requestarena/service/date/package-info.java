/** Dates and times, as people write them. */
@NullMarked
package dev.requestarena.service.date;

import org.jspecify.annotations.NullMarked;
