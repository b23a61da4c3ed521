/** Containers and strings for Jackson's data binding. */
@NullMarked
package dev.requestarena.json.internal.binding;

import org.jspecify.annotations.NullMarked;
