/**
 * JSON in an allocator's memory: a document with no schema, and containers for Jackson 3.
 */
@NullMarked
package dev.requestarena.json;

import org.jspecify.annotations.NullMarked;
