/**
 * What every container has: its contents, their elements, and how they nest, copy and
 * move. Not API.
 */
@NullMarked
package dev.requestarena.container.internal.core;

import org.jspecify.annotations.NullMarked;
