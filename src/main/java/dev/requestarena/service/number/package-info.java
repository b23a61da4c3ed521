/**
 * Exact decimals, and how a column of a file spells them.
 */
@NullMarked
package dev.requestarena.service.number;

import org.jspecify.annotations.NullMarked;
