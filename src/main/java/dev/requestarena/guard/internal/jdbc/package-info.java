/** The checkpoints of a database: calls, rows and the socket of its driver. */
@NullMarked
package dev.requestarena.guard.internal.jdbc;

import org.jspecify.annotations.NullMarked;
