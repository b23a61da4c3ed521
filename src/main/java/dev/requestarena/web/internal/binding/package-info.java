/**
 * Where a request meets its arena: the filter, the interceptor and the argument resolver.
 * Not API.
 */
@NullMarked
package dev.requestarena.web.internal.binding;

import org.jspecify.annotations.NullMarked;
