/**
 * Keeps what Jackson skips or buffers of a metered body from counting against the heap.
 */
@NullMarked
package dev.requestarena.json.internal.spill;

import org.jspecify.annotations.NullMarked;
