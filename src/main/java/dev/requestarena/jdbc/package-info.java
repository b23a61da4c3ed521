/** Query results in an allocator's memory, read as a stream of rows. */
@NullMarked
package dev.requestarena.jdbc;

import org.jspecify.annotations.NullMarked;
