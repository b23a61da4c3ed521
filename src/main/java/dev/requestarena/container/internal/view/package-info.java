/**
 * The {@code java.util} interfaces over the contents of a container, which the public
 * containers inherit.
 */
@NullMarked
package dev.requestarena.container.internal.view;

import org.jspecify.annotations.NullMarked;
