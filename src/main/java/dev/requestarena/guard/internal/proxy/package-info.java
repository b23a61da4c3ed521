/** Stand-ins that pass most calls on unchanged. */
@NullMarked
package dev.requestarena.guard.internal.proxy;

import org.jspecify.annotations.NullMarked;
