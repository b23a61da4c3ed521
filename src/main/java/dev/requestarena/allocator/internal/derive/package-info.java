/** Element types that are made of others: records, collections, and the JDK's values. */
@NullMarked
package dev.requestarena.allocator.internal.derive;

import org.jspecify.annotations.NullMarked;
