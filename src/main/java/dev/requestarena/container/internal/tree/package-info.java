/** The one ordered tree. Not API. */
@NullMarked
package dev.requestarena.container.internal.tree;

import org.jspecify.annotations.NullMarked;
