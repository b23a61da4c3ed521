/**
 * Writes tables as CSV or JSON, straight from bytes.
 */
@NullMarked
package dev.requestarena.service.reply;

import org.jspecify.annotations.NullMarked;
