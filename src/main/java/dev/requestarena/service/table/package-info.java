/**
 * Aggregates and sorts tables in an arena. Nothing here knows of HTTP.
 */
@NullMarked
package dev.requestarena.service.table;

import org.jspecify.annotations.NullMarked;
