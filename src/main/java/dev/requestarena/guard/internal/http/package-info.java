/** The checkpoints of other services' replies, and of responses that a filter keeps. */
@NullMarked
package dev.requestarena.guard.internal.http;

import org.jspecify.annotations.NullMarked;
