/**
 * Reads CSV files as people save them, in batches of rows over one reused buffer.
 */
@NullMarked
package dev.requestarena.service.csv;

import org.jspecify.annotations.NullMarked;
