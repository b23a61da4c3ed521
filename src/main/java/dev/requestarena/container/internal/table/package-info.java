/** What the hash table and the tree have in common. Not API. */
@NullMarked
package dev.requestarena.container.internal.table;

import org.jspecify.annotations.NullMarked;
