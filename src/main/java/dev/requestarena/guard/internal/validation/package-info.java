/** Bounds what Hibernate Validator collects, and makes validating a checkpoint. */
@NullMarked
package dev.requestarena.guard.internal.validation;

import org.jspecify.annotations.NullMarked;
