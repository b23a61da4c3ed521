/**
 * The mechanisms of a store: its allocator's blocks, its pages and what is cut from them.
 * Not API.
 */
@NullMarked
package dev.requestarena.allocator.internal.store;

import org.jspecify.annotations.NullMarked;
