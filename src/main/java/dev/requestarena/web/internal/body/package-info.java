/**
 * Request and reply bodies: converters for the library's types, and the limits on
 * binding.
 */
@NullMarked
package dev.requestarena.web.internal.body;

import org.jspecify.annotations.NullMarked;
